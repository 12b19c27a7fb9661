//! Bounds from structure, their certificates, and CRCs.

use core::ops::ControlFlow;

use mindist::{Problem, Record, Role, Settings, Subject};
use mindist_reference::{Dice, Gf, Rows};

use crate::{cyclic, field, pack, planted, unpack};

fn prove(subject: &Subject) -> Record {
    let mut settings = Settings::default();
    (settings.prove, settings.threads) = (true, Some(1));
    settings.run(subject, &|_| ControlFlow::Continue(())).unwrap()
}

/// The code of length q - 1 whose zeros are the first powers of x.
fn reed_solomon(q: u32, checks: u32) -> Subject {
    let (field, gf) = field(q);
    let row = |power| (0..q - 1).map(|at| gf.pow(2, power * at % (q - 1))).collect();
    let rows: Rows = (1..=checks).map(row).collect();
    Subject::linear(pack(field, &rows, q as usize - 1).into(), Role::ParityCheck)
}

#[test]
fn a_certificate_is_verified_and_an_altered_one_is_not() {
    let generator = "x^28+x^27+x^26+x^23+x^20+x^19+x^18+x^13+x^10+x^9+x^7+x^5+x^4+x^3+1";
    let bch = Subject::linear(cyclic(2, 127, generator).into(), Role::Generator);
    let cases = [
        (bch, 9, ["\"run\":8", "\"run\":9"]),
        (reed_solomon(64, 20), 21, ["\"checks\":20", "\"checks\":21"]),
    ];
    for (subject, distance, [honest, forged]) in cases {
        let json = prove(&subject).to_json();
        let record = Record::from_json(&json).unwrap();
        assert_eq!(record.conclusion(), format!("d = {distance}"));
        let verdict = subject.verify(&record).unwrap();
        assert!(verdict.finding.to_string().contains(&format!("d >= {distance}, by")), "{json}");
        assert!(verdict.is_verified && json.contains(honest));
        let forged = Record::from_json(&json.replace(honest, forged)).unwrap();
        assert!(!subject.verify(&forged).unwrap().is_verified);
    }
}

#[test]
fn a_crc_has_the_distance_of_its_multiples() {
    let (_, gf) = field(2);
    for (polynomial, data_bits) in
        [(0x107usize, 12), (0x12F, 9), (0x11021, 14), (0x3, 5), (0x25, 1)]
    {
        let n = data_bits + polynomial.ilog2() as usize;
        let row = |shift: usize| (0..n).map(|at| (polynomial << shift >> at & 1) as u16).collect();
        let rows: Rows = (0..data_bits).map(row).collect();
        let record = prove(&Subject::crc(&format!("{polynomial:#x}"), data_bits).unwrap());
        assert_eq!(record.lower_bound(), gf.distance(&rows, &[]));
    }
    // The period of CRC-8/ATM is 127.
    for (data_bits, conclusion) in [(119, "d = 4"), (120, "d = 2")] {
        assert_eq!(
            prove(&Subject::crc("x^8+x^2+x+1", data_bits).unwrap()).conclusion(),
            conclusion
        );
    }
}

#[test]
fn a_crc_in_another_notation_is_pointed_out() {
    let account = |text| match Subject::crc(text, 8) {
        Ok(subject) => subject.account().iter().map(ToString::to_string).collect(),
        Err(error) => error.to_string(),
    };
    assert!(account("0x104C11DB7").contains("0xEDB88320 reversed, 0x82608EDB in Koopman's"));
    assert!(account("0x04C11DB7").contains("give 0x104C11DB7"));
    assert!(account("0x82608EDB").contains("in Koopman's, 0x104C11DB7"));
    assert!(account("0xEDB88320").contains("0x104C11DB7 if its bits are reversed"));
    for bad in
        ["", "1", "0", "04C11DB7", "0107", "x^128+1", "2x+1", &format!("{:#x}", u128::MAX - 1)]
    {
        assert!(Subject::crc(bad, 8).is_err(), "{bad}");
    }
    assert!([0, usize::MAX].iter().all(|&bits| Subject::crc("0x107", bits).is_err()));
}

#[test]
fn crc_32_loses_distance_at_the_published_lengths() {
    for (longest, distance) in [(171, 7), (268, 6), (2974, 5)] {
        for (data_bits, distance) in [(longest, distance), (longest + 1, distance - 1)] {
            let record = prove(&Subject::crc("0x104C11DB7", data_bits).unwrap());
            assert_eq!(record.conclusion(), format!("d = {distance}"), "{data_bits} bits");
        }
    }
}

#[test]
fn a_high_rate_proof_finds_a_planted_word_without_a_search() {
    let mut dice = Dice(3);
    for (q, n, checks, weight) in
        [(2, 300, 40, 4), (2, 220, 70, 5), (3, 150, 24, 4), (8, 60, 14, 3)]
    {
        let (field, gf) = field(q);
        let matrix = pack(field, &planted(&gf, n, n - checks, weight, &mut dice), n);
        for tables in [1 << 12, 1 << 18] {
            let distance = crate::prove(Problem::new(&matrix, Role::Generator), tables);
            assert_eq!(distance, Some(weight as u32));
        }
    }
}

#[test]
fn weights_that_are_0_or_3_modulo_4_are_used_and_no_others() {
    let (field, gf) = field(2);
    let golay = unpack(&cyclic(2, 23, "x^11+x^9+x^7+x^6+x^5+x+1"));
    let mut dice = Dice(4);
    for _ in 0..300 {
        // Two more parity bits turn 3 into 1, and one random column spoils either.
        let (padding, is_spoilt) = (dice.pick(&[0, 2]), dice.below(2) == 0);
        let mut rows: Rows =
            dice.matrix(2, 7, 12).iter().map(|message| encode(&gf, message, &golay)).collect();
        for row in &mut rows {
            row.extend(vec![gf.dot(row, &[1; 23]); padding]);
            row.push(if is_spoilt { dice.below(2) as u16 } else { 0 });
        }
        let matrix = pack(field, &rows, 24 + padding);
        assert_eq!(
            crate::prove(Problem::new(&matrix, Role::Generator), 1 << 12),
            gf.distance(&rows, &[])
        );
    }
    let json = prove(&crate::residues(71)).to_json();
    assert!(json.contains("\"odd_weights_mod_4\":3") && json.contains("\"lower_bound\":11"));
}

fn encode(gf: &Gf, message: &[u16], rows: &Rows) -> Vec<u16> {
    let terms = message.iter().zip(rows);
    terms.fold(vec![0; rows[0].len()], |sum, (&scalar, row)| gf.add_multiple(&sum, scalar, row))
}
