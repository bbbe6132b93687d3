//! A heap and a hash table whose growth is fallible and metered; see [`memory`](super::memory).

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::ops::Deref;

use rustc_hash::FxHashMap;

use super::memory::Charge;

/// A max-heap. Reading goes through `BinaryHeap`.
#[derive(Debug)]
pub(crate) struct Heap<T>(BinaryHeap<T>, Charge);

impl<T: Ord> Heap<T> {
    pub(crate) fn new() -> Self {
        Self(BinaryHeap::new(), Charge::default())
    }

    #[inline]
    pub(crate) fn push(&mut self, value: T) {
        if self.0.len() == self.0.capacity() {
            let additional = self.0.len().max(16);
            let bytes = (self.0.len() + additional) * size_of::<T>();
            self.1.raise(bytes, || self.0.try_reserve_exact(additional).is_ok());
        }
        self.0.push(value);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }
}

impl<T> Deref for Heap<T> {
    type Target = BinaryHeap<T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

/// A hash map with a fixed hash function, so that runs repeat. Reading goes through `HashMap`.
#[derive(Debug)]
pub(crate) struct Table<K, V>(FxHashMap<K, V>, Charge);

impl<K: Eq + Hash, V> Table<K, V> {
    pub(crate) fn new() -> Self {
        Self(FxHashMap::default(), Charge::default())
    }

    #[inline]
    pub(crate) fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        if self.0.len() == self.0.capacity() {
            let additional = self.0.len().max(7);
            let bytes = (self.0.len() + additional) * (size_of::<(K, V)>() + 1) * 8 / 7;
            self.1.raise(bytes, || self.0.try_reserve(additional).is_ok());
        }
        self.0.entry(key)
    }

    /// Sets the value of `key`, and returns the one it had.
    pub(crate) fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.entry(key) {
            Entry::Occupied(mut entry) => Some(entry.insert(value)),
            Entry::Vacant(entry) => {
                entry.insert(value);
                None
            }
        }
    }

    pub(crate) fn remove(&mut self, key: &K) -> Option<V> {
        self.0.remove(key)
    }
}

impl<K: Eq + Hash, V> Default for Table<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> Deref for Table<K, V> {
    type Target = FxHashMap<K, V>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

/// Scrambles `value` so well that a sum of the results serves as the hash of a set.
#[inline]
pub(crate) fn mix(value: u64) -> u64 {
    let value = (value ^ value >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (value ^ value >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}
