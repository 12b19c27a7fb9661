<sheetData><row r="2"><c r="A2"><v>1</v></c><c t="s"><v>0</v></c></row><row><c t="inlineStr"><is><t>0</t></is></c><c><f>A2</f><v>1</v></c></row></sheetData>
