//! Codes given by polynomials.

use mindist::io::{Coefficients, Reader};

use crate::{cyclic, unpack};

#[test]
fn polynomials_give_cyclic_constacyclic_and_quasi_cyclic_codes() {
    assert_eq!(unpack(&cyclic(2, 4, "X^2 + 1")), [[1, 0, 1, 0], [0, 1, 0, 1]]);
    assert_eq!(unpack(&cyclic(2, 4, "x_1^2+Z(2)^0")), [[1, 0, 1, 0], [0, 1, 0, 1]]);
    assert_eq!(cyclic(2, 4, "x^4+1").rows(), 0);
    let rows = |q: &str, length, constant, generators: &[&str]| {
        Reader::new()
            .field(q)?
            .polynomials(length, constant, generators)
            .map(|matrix| unpack(&matrix))
    };
    assert_eq!(rows("3", 4, "-1", &["x^2+x-1"]).unwrap(), [[2, 1, 1, 0], [0, 2, 1, 1]]);
    assert_eq!(rows("4", 2, "w", &["1, (w+1)x + w"]).unwrap(), [[1, 0, 2, 3], [0, 1, 1, 2]]);
    assert_eq!(rows("4", 3, "1", &["x + w^2"]).unwrap(), [[3, 1, 0], [0, 3, 1]]);
    assert_eq!(rows("2", 2, "1", &["1,x", "0,1+x"]).unwrap().len(), 4);
    for (polynomial, cause) in [
        ("x^2+1", "does not divide x^7 - 1"),
        ("x^9", "too high"),
        ("x^", "not a polynomial"),
        ("0", "does not divide"),
        ("1101", "not its coefficients"),
        ("1,1,0,1", "not its coefficients"),
        ("x+", "not a polynomial"),
    ] {
        let message = rows("2", 7, "1", &[polynomial]).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn every_spelling_of_a_polynomial_gives_the_same_code() {
    let hamming = cyclic(2, 7, "x^3+x+1");
    for spelling in [
        "0xb",
        "0XB",
        "0o13",
        "0b1011",
        "1+D+D^3",
        "x³+x+1",
        "x**3 + x + 1",
        "z^3+z+1",
        "x^{3}+x+1",
        "x(x+1)^2+1",
    ] {
        assert_eq!(cyclic(2, 7, spelling), hamming, "{spelling}");
    }
    for product in
        ["(x+1)(x^3+x+1)", "(x + 1) * (x^3 + x + 1)", "(1+x)·(1+x+x³)", "(x+1)⋅(x^3+x+1)"]
    {
        assert_eq!(cyclic(2, 7, product), cyclic(2, 7, "x^4+x^3+x^2+1"), "{product}");
    }
    assert_eq!(cyclic(8, 7, "(x-a)(x-a^2)"), cyclic(8, 7, "x^2 + a^4x + a^3"));
    assert_eq!(cyclic(4, 3, "x + \\bar{w}"), cyclic(4, 3, "x + w^2"));
    assert_eq!(cyclic(3, 6, "(x-1)^3"), cyclic(3, 6, "x^3+2"));
    assert_eq!(cyclic(2, 3, "(x^2+1)(x^2+x), 0x3"), cyclic(2, 3, "x^2+1, x+1"));
    assert_eq!(cyclic(2, 70, "0x100000001000000001, 1"), cyclic(2, 70, "x^68+x^36+1, 1"));
}

#[test]
fn a_list_of_coefficients_needs_its_order() {
    for list in ["[1 1 0 1]", "[1, 1, 0, 1]", "1101", "1 1 0 1", "1,1,0,1", "(1, 1, 0, 1)"] {
        let read = |reader: Reader| reader.polynomials(7, "1", &[list]);
        assert!(read(Reader::new()).unwrap_err().to_string().contains("order"), "{list}");
        let [ascending, descending] = [Coefficients::Ascending, Coefficients::Descending]
            .map(|order| read(Reader::new().coefficients(order)).unwrap());
        assert_eq!([ascending, descending], [cyclic(2, 7, "1+x+x^3"), cyclic(2, 7, "x^3+x^2+1")]);
    }
}

#[test]
fn a_short_text_cannot_ask_for_endless_work() {
    let nested = format!("{}x{}", "(".repeat(100_000), ")".repeat(100_000));
    for text in ["(x^2+x+1)^9999999999", "(x^9999999999)^9999999999", "(x+1)^-1", &nested] {
        assert!(Reader::new().field("3").unwrap().polynomials(7, "1", &[text]).is_err());
    }
}
