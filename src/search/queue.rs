//! Which graph gets the next turn.
//!
//! Each graph has a clock, which its work advances, the slower the larger its share is. The graph
//! whose clock is furthest behind goes next.
//!
//! Graphs do not all begin at once, or thousands of small ones would each hold an LP. The largest
//! begins first, and then the others from the smallest up. Each has a *head start*: until it is
//! settled or has had some work, it stands in for those that wait, and has their shares too.

use std::cmp::Reverse;

use super::method::Subject;
use crate::runtime::{Heap, List};

/// Work for each element, and the most, that a graph gets before the next one is begun. Most
/// small graphs are settled by then, and give their memory back.
const HEAD_START_PER_ELEMENT: u64 = 100_000;
const MOST_HEAD_START: u64 = 30_000_000;

#[derive(Clone, Default)]
struct Place {
    clock: f64,
    is_queued: bool,
    /// The work left of its head start.
    head_start: u64,
}

pub(super) struct Queue {
    places: List<Place>,
    /// The graphs that may have a turn to give, by the bits of their clocks, which sort as they do.
    due: Heap<Reverse<(u64, usize)>>,
    /// The clock of the graph that went last.
    now: f64,
    /// The graphs that have not begun, the next one last. Each comes with the sum of the
    /// [priorities](priority) up to it, and the head start that it will get.
    waiting: List<(usize, f64, u64)>,
    /// How many graphs are in their head start.
    starting: usize,
}

/// A graph with a wide gap gets more of the work.
fn priority(subject: &Subject<'_>) -> f64 {
    subject.gap().sqrt()
}

impl Queue {
    /// The smallest of `subjects` comes first.
    pub(super) fn new(subjects: &[Subject<'_>]) -> Self {
        let (mut waiting, mut sum, last) = (List::new(), 0.0, subjects.len().saturating_sub(1));
        for index in (0..last).rev().chain(last..subjects.len()) {
            sum += priority(&subjects[index]);
            waiting.push((
                index,
                sum,
                (HEAD_START_PER_ELEMENT * subjects[index].graph.size()).clamp(1, MOST_HEAD_START),
            ));
        }
        Self { places: list![Place::default(); subjects.len()], due: Heap::new(), now: 0.0, waiting, starting: 0 }
    }

    /// How many graphs are queued or waiting.
    pub(super) fn len(&self) -> usize {
        self.due.len() + self.waiting.len()
    }

    /// Takes out the graph that is due. Up to `threads` graphs are in their head start at once.
    pub(super) fn pop(&mut self, threads: usize) -> Option<usize> {
        while (self.starting < threads || self.due.is_empty())
            && let Some((index, _, head_start)) = self.waiting.pop()
        {
            (self.places[index], self.starting) =
                (Place { clock: self.now, is_queued: false, head_start }, self.starting + 1);
            self.push(index);
        }
        let Reverse((_, index)) = self.due.pop()?;
        (self.places[index].is_queued, self.now) = (false, self.places[index].clock);
        Some(index)
    }

    pub(super) fn push(&mut self, index: usize) {
        let place = &mut self.places[index];
        if !std::mem::replace(&mut place.is_queued, true) {
            self.due.push(Reverse((place.clock.to_bits(), index)));
        }
    }

    /// Advances the clock of a graph by `work`. `promise` is the sum of the shares of its methods.
    pub(super) fn charge(&mut self, index: usize, subject: &Subject<'_>, promise: f64, work: u64) {
        let place = &mut self.places[index];
        let stands_in_for = self.waiting.last().filter(|_| place.head_start > 0).map_or(0.0, |&(_, sum, _)| sum);
        place.clock += work as f64 / ((priority(subject) + stands_in_for) * promise.max(1.0));
    }

    /// Takes `work` off the head start of a graph.
    pub(super) fn use_head_start(&mut self, index: usize, work: u64) {
        let left = &mut self.places[index].head_start;
        self.starting -= usize::from((1..=work).contains(left));
        *left = left.saturating_sub(work);
    }
}
