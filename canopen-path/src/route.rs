//! Where the path leads, and what switches on the way, by the distance along it.

use heapless::Deque;

use crate::blend::Blend;
use crate::curve::Curve;
use crate::segment::{Placed, Switch};

#[derive(Clone, Copy, Debug)]
pub struct Piece<const N: usize> {
    start: f64,
    pub curve: Curve<N>,
    /// The speed that the program gave.
    pub speed: f64,
    /// That of the joint at its start.
    blend: Blend<N>,
}

/// What a segment leaves to do, even one without a length.
#[derive(Clone, Copy, Debug)]
struct Mark {
    switch: Switch,
    switch_at: f64,
    end: f64,
}

#[derive(Clone, Debug)]
pub struct Route<const N: usize, const AHEAD: usize> {
    /// The piece under way, and those after it.
    pieces: Deque<Piece<N>, AHEAD>,
    marks: Deque<Mark, AHEAD>,
    /// The distance and the positions at the end.
    pub length: f64,
    pub end: [f64; N],
    pub outputs: u32,
    /// The segments that are behind.
    pub passed: u64,
}

impl<const N: usize, const AHEAD: usize> Route<N, AHEAD> {
    pub const fn new(start: [f64; N]) -> Self {
        Self {
            pieces: Deque::new(),
            marks: Deque::new(),
            length: 0.0,
            end: start,
            outputs: 0,
            passed: 0,
        }
    }

    pub fn has_room(&self) -> bool {
        !self.pieces.is_full() && !self.marks.is_full()
    }

    /// The segments that it has been given.
    pub fn taken(&self) -> u64 {
        self.passed + self.marks.len() as u64
    }

    pub fn is_passed(&self) -> bool {
        self.marks.is_empty()
    }

    pub fn last(&self) -> Option<&Piece<N>> {
        self.pieces.back()
    }

    /// Adds a segment, for which there must be room.
    pub fn push(&mut self, placed: &Placed<N>, blend: Blend<N>) {
        let (start, curve) = (self.length, placed.curve);
        (self.length, self.end) = (start + curve.length, curve.to);
        let mark = Mark {
            switch: placed.switch,
            switch_at: start + placed.switch_at,
            end: self.length,
        };
        self.marks.push_back(mark).ok();
        if curve.length > 0.0 {
            let piece = Piece {
                start,
                curve,
                speed: placed.speed,
                blend,
            };
            self.pieces.push_back(piece).ok();
        }
    }

    /// Switches the outputs up to `distance`, and drops what is behind.
    pub fn pass(&mut self, distance: f64) {
        while let Some(mark) = self.marks.front().filter(|mark| mark.switch_at <= distance) {
            self.outputs = self.outputs & !mark.switch.off | mark.switch.on;
            if mark.end > distance {
                break;
            }
            self.marks.pop_front();
            self.passed += 1;
        }
        while (self.pieces.iter().nth(1)).is_some_and(|next| next.start <= distance) {
            self.pieces.pop_front();
        }
    }

    /// The positions at the `distance` that was passed last.
    pub fn at(&self, distance: f64) -> [f64; N] {
        match self.pieces.front().filter(|_| distance < self.length) {
            Some(piece) => (self.pieces.iter().take(2))
                .fold(piece.curve.at(distance - piece.start), |position, piece| {
                    piece.blend.apply(position, distance - piece.start)
                }),
            None => self.end,
        }
    }

    /// Counts distances from the piece under way, so that they stay exact on an endless path.
    /// Returns by how much they have shrunk.
    pub fn rebase(&mut self) -> f64 {
        let shift = self.pieces.front().map_or(0.0, |piece| piece.start);
        if shift > 0.0 {
            self.length -= shift;
            self.pieces
                .iter_mut()
                .for_each(|piece| piece.start -= shift);
            for mark in &mut self.marks {
                mark.switch_at -= shift;
                mark.end -= shift;
            }
        }
        shift
    }
}
