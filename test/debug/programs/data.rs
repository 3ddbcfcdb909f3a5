// Prints as data.cpp does.
#![allow(dead_code)]
use std::hint::black_box;
use std::mem::{offset_of, size_of, size_of_val};
use std::sync::atomic::AtomicU64;
struct Pair(u16, u16);
struct Body { flag: u8, hits: AtomicU64, at: Pair, name: String, next: Option<u32> }
mod world {
    use super::*;
    pub static BODIES: [Body; 4] =
        [const { Body { flag: 1, hits: AtomicU64::new(0), at: Pair(0, 0), name: String::new(), next: None } }; 4];
}
extern "C" { static __executable_start: u8; }

#[no_mangle]
#[inline(never)]
fn plain(top: isize) {
    let mut grid = [0u32; 700];
    let start = black_box(&mut grid).as_ptr() as isize;
    println!("local plain grid {} {}", start - top, size_of_val(&grid));
}

fn main() {
    let start = world::BODIES.as_ptr() as usize - &raw const __executable_start as usize;
    println!("global world::BODIES {} {}", start, size_of_val(&world::BODIES));
    println!("field flag {} 1", offset_of!(Body, flag));
    println!("field hits {} 8", offset_of!(Body, hits));
    println!("field at.0 {} 2", offset_of!(Body, at.0));
    println!("field at.1 {} 2", offset_of!(Body, at.1));
    println!("field name {} {}", offset_of!(Body, name), size_of::<String>());
    println!("field next {} {}", offset_of!(Body, next), size_of::<Option<u32>>());
    let top: isize;
    unsafe { std::arch::asm!("mov {}, rsp", out(reg) top) };
    plain(top);
    black_box(top);
}
