// The notes are as in blocks.c.
#![allow(dead_code)]
use std::collections::HashMap;
use std::hint::black_box;
#[derive(Clone)]
struct Point { x: f64, y: f64 }
struct Span { start: f64, end: f64 }
struct Grid { cells: Vec<Point>, size: usize }

impl Grid {
    fn new(size: usize) -> Grid {
        Grid { cells: vec![Point { x: 1.0, y: 1.0 }; size], size }
    }
}

fn main() {
    let n = black_box(8);
    let ones = vec![1u64; n]; // => ones
    let filled: Vec<Point> = vec![Point { x: 1.0, y: 2.0 }; n]; // => filled:Point
    let mut points = Vec::new();
    let mut spans = Vec::new();
    for i in 0..n {
        points.push(Point { x: i as f64, y: 0.0 }); // => points:Point
        spans.push(Span { start: i as f64, end: 0.0 }); // => spans:Span
    }
    let boxed = Box::new(Span { start: 0.0, end: 1.0 }); // => boxed:Span
    let room = Vec::<Span>::with_capacity(n); // => room:Span
    let mapped: Vec<_> = (0..n).map(|i| Span { start: i as f64, end: 0.0 }).collect(); // => mapped:Span
    let mut counts = HashMap::new();
    counts.insert(n, Point { x: 0.0, y: 0.0 }); // => counts
    let grid = Grid::new(n); // => grid.cells:Point
    black_box((&ones, &filled, &points, &spans, &boxed, &room, &mapped, &counts, &grid));
}
