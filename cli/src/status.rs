//! The exit statuses.

pub const ANSWER: u8 = 0;
pub const NOT_VERIFIED: u8 = 1;
pub const BAD_INPUT: u8 = 2;
/// What a shell reports for a process that SIGINT ended.
pub const INTERRUPTED: u8 = 130;
