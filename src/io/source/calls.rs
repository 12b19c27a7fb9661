//! The functions, methods and attributes whose effect on a matrix is known.

use std::string::String;

use crate::io::field::names::is_field_call;
use crate::io::text::scanner::is_listed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// The result has the same row space, or is the same code.
    Keeps,
    Transposes,
    /// Takes the entries modulo its second argument.
    Reduces,
    Multiplies,
    /// Makes the code that the rows generate.
    Generates,
    /// Makes the code that the rows check.
    Checks,
    /// Makes the dual code, or a matrix for it.
    Dualises,
    /// Gives another matrix for the same code, such as its checks.
    Describes,
    /// Gives the distance or the weights of a code, so that must be the code meant.
    Weighs,
    /// Gives a number or a truth that could not be taken for a code.
    Measures,
    /// Prints or saves.
    Shows,
    Unknown,
}

/// In lower case and without underscores, so that `LinearCode` is also `linear_code`.
const VOCABULARY: [(Effect, &str); 11] = [
    (
        Effect::Keeps,
        "array asarray asmatrix matrix mat tensor dataframe csrmatrix cscmatrix coomatrix lilmatrix \
         csrarray cscarray cooarray sparse full logical double single uint8 uint16 uint32 int8 int16 \
         int32 int64 int bool bitmatrix float64 immutablemat immutablematrix astype view copy deepcopy \
         shallowcopy structuralcopy tolist toarray todense tocsr tocsc list rows rowsequence values \
         tonumpy changering changebasering converttomatrixrep setimmutable makeimmutable rref \
         echelonform echelonize rowreduce triangulizedmat rowspace rowmodule sub span subspace basis \
         basismatrix generatormatrix generatormat systematicgeneratormatrix gf2",
    ),
    (Effect::Transposes, "t transpose transposedmat transposedmatmutable mattranspose permutedims"),
    (Effect::Reduces, "mod rem remainder"),
    (Effect::Multiplies, "dot matmul"),
    (
        Effect::Generates,
        "linearcode blockcode generatormatcode generatormatcodenc fromgenerator additivecode quantumcode",
    ),
    (
        Effect::Checks,
        "checkmatcode checkmatcodemutable fromparitycheckmatrix linearcodefromcheckmatrix ldpccode \
         classicalcode ldpcencoderconfig ldpcdecoderconfig ldpcencoder ldpcdecoder bpdecoder \
         bposddecoder computeexactcodedistance computecodedistance estimatecodedistance \
         computecodeparameters computecodedimension constructgeneratormatrix syndtable tannergraph",
    ),
    (
        Effect::Dualises,
        "dual dualcode null nullspace nullspacemat nullspacematrix kernel rightkernel \
         rightkernelmatrix kernelmatrix matker nullspaceoftranspose",
    ),
    (Effect::Describes, "paritycheckmatrix checkmat checkmatrix gen2par"),
    (
        Effect::Weighs,
        "minimumdistance minimumweight minimaldistance mindistance mindist distance getdistance gfweight \
         minimumword minimumwords minimumweightwords minimumdistanceleon minimumdistancerandom \
         weightdistribution weightenumerator codeweightenumerator spectrum parameters getcodeparams",
    ),
    (
        Effect::Measures,
        "size shape len length ndim nnz numel dtype type typeof class rank matrixrank rankmat gfrank \
         matrank matsize det determinant dimension dimensions dimensionsmat dim nrows ncols \
         numberofrows numberofcolumns wordlength redundancy rate cardinality basering basefield \
         alphabet field parent sum any all max min countnonzero coveringradius automorphismgroup \
         permutationautomorphismgroup encode decode encoder decoder randomelement random codewords \
         elements words",
    ),
    (
        Effect::Shows,
        "print println printf fprintf sprintf pprint prettyprint printarray disp display show str repr \
         string format latex matrixform mat2str num2str spy imshow save savez savetxt savemat savenpz \
         mmwrite tocsv toexcel tolatex writematrix dlmwrite csvwrite writedlm printto write",
    ),
];

/// Calls whose result makes matrices or vectors from lists.
const SPACES: &str =
    "matrixspace kmatrixspace rmatrixspace matrixalgebra vectorspace kspace rspace";

fn plain(name: &str) -> String {
    name.replace('_', "")
}

pub fn is_space(name: &str) -> bool {
    is_listed(&plain(name), SPACES)
}

pub fn effect(name: &str) -> Effect {
    let plain = plain(name);
    if let Some(&(effect, _)) = VOCABULARY.iter().find(|(_, names)| is_listed(&plain, names)) {
        return effect;
    }
    let is_question = name.starts_with("is_")
        || name.strip_prefix("Is").is_some_and(|rest| rest.starts_with(char::is_uppercase));
    if is_question {
        Effect::Measures
    } else if is_field_call(name) || is_space(name) {
        Effect::Keeps
    } else {
        Effect::Unknown
    }
}
