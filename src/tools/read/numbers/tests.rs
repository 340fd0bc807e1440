//! Tests that `parse_number` gives the exact value for each accepted form, and the right error for
//! invalid text.

use super::number::{parse_number, NumberError::*};

#[test]
fn every_spelling_has_its_exact_value() {
    for (text, numerator, denominator) in [
        ("15", 15, 1),
        ("+15", 15, 1),
        ("-0", 0, 1),
        ("15.", 15, 1),
        (".35", 35, 100),
        ("0,35", 35, 100),
        ("0,125", 125, 1000),
        ("1.000", 1000, 1000),
        ("12.5 %", 125, 1000),
        ("1/8", 1, 8),
        ("⅜", 3, 8),
        (r"\frac{3}{16}", 3, 16),
        ("2^-3", 1, 8),
        (r"35\%", 35, 100),
        ("2.5E-03", 25, 10_000),
        ("1.5e+3", 1500, 1),
        ("1,234,567", 1_234_567, 1),
        ("1.234,5", 12_345, 10),
        ("1,234.5", 12_345, 10),
        ("1\u{202f}000", 1000, 1),
        ("18446744073709551616", 1 << 64, 1),
    ] {
        let value = parse_number(text).map(|number| (number.numerator, number.denominator));
        assert_eq!(value, Ok((numerator, denominator)), "{text}");
    }
}

#[test]
fn every_fault_is_named() {
    for text in [
        "", ".", "%", "1O", "1.2.3", "1 2", "1e", "e1", "1/", "1/2/3", "--1", "NaN",
    ] {
        assert_eq!(parse_number(text), Err(Malformed), "{text}");
    }
    for text in ["1000000000000000000000000001", "1e28", "1e-28", "1e9999"] {
        assert_eq!(parse_number(text), Err(TooLarge), "{text}");
    }
    assert_eq!(parse_number("−0.5"), Err(Negative));
    assert_eq!(parse_number("1/0"), Err(ZeroDenominator));
    assert_eq!(parse_number("1,000"), Err(Ambiguous));
}
