//! Firmware in Rust on the fixed-capacity front. `../board.c` starts it and gives it a console.

#![no_std]

use core::ffi::{CStr, c_char};

use mindist::{Field, Fixed, GeneticOptions, Role, fixed_words};

const N: usize = 23;
const K: usize = 12;
const OPTIONS: GeneticOptions = GeneticOptions::new().population(5).generations(20);
const WORDS: usize = fixed_words(Field::GF2, Role::Generator, K, N, &OPTIONS);

unsafe extern "C" {
    fn board_print(text: *const c_char);
}

fn print(text: &CStr) {
    // SAFETY: the text ends in a zero, and the board only reads it.
    unsafe { board_print(text.as_ptr()) }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    // The Golay code: shifts of its generator polynomial.
    let entry = |row: usize, column: usize| (0xae3u32 << row >> column) as u16 & 1;
    let mut memory = Fixed::<N, WORDS>::new();
    let word = memory.genetic(Field::GF2, Role::Generator, (K, N), entry, &OPTIONS, 1);
    let is_found = matches!(word, Ok(Some(word)) if word.iter().sum::<u16>() == 7);
    print(if is_found { c"golay weight 7\n" } else { c"golay failed\n" });
    // The C functions link beside this firmware's own panic handler.
    i32::from(!is_found || mindist_ffi::mindist_alignment() != 8)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    print(c"panic\n");
    loop {}
}
