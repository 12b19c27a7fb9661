//! The field axioms, for any order and any modulus that is accepted.

#![no_main]

use mindist::{Backend, Field};
use mindist_fuzz::Bytes;
use mindist_kernels::{Arena, Kernels};
use mindist_reference::Gf;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let bytes = &mut Bytes(data);
    let order = match bytes.below(2) {
        0 => 1 + bytes.below(1 << 16) as u32,
        _ => bytes.pick(&[2u32, 3, 5, 7, 11, 13]).pow(bytes.below(9) as u32),
    };
    let Ok(field) =
        Field::with_modulus(order, order + bytes.below(order.min(1 << 16) as usize) as u32)
            .or(Field::new(order))
    else {
        return;
    };
    let gf = Gf::new(order, field.modulus());
    let mut workspace = vec![0; Arena::OVERHEAD + Kernels::words(field)];
    let tables =
        *Kernels::new(field, Backend::portable(), &mut Arena::new(&mut workspace)).tables();
    while !bytes.0.is_empty() {
        let [a, b, c] = [(); 3].map(|()| bytes.below(order as usize) as u16);
        let (add, mul) = (|a, b| field.add(a, b), |a, b| field.mul(a, b));
        assert_eq!([add(a, b), add(b, a), tables.add(a, b)], [gf.add(a, b); 3]);
        assert_eq!([mul(a, b), mul(b, a), tables.mul(a, b)], [gf.mul(a, b); 3]);
        assert_eq!(add(add(a, b), c), add(a, add(b, c)));
        assert_eq!(mul(mul(a, b), c), mul(a, mul(b, c)));
        assert_eq!(mul(a, add(b, c)), add(mul(a, b), mul(a, c)));
        assert_eq!(
            [add(a, 0), mul(a, 1), add(field.sub(a, b), b), add(add(a, b), tables.neg(b))],
            [a; 4]
        );
        if a != 0 {
            assert_eq!([mul(a, field.inv(a).unwrap()), mul(a, tables.inv(a))], [1; 2]);
        }
    }
});
