//! A vector whose growth is fallible and metered; see [`memory`](super::memory).

use std::fmt;
use std::ops::{Deref, DerefMut, RangeBounds};

use super::memory;
use crate::platform;

/// `vec!` for a [`List`].
macro_rules! list {
    ($value:expr; $len:expr) => {
        $crate::runtime::List::filled($value, $len)
    };
    ($($value:expr),* $(,)?) => {
        <$crate::runtime::List<_> as FromIterator<_>>::from_iter([$($value),*])
    };
}

/// Stands in for `Vec` wherever the length grows with the input.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct List<T>(Vec<T>);

impl<T> List<T> {
    pub(crate) const fn new() -> Self {
        Self(Vec::new())
    }

    pub(crate) fn with_capacity(capacity: usize) -> Self {
        let mut list = Self::new();
        if capacity > 0 {
            list.grow_to(capacity);
        }
        list
    }

    #[inline(never)]
    fn grow_to(&mut self, capacity: usize) {
        let bytes = (capacity - self.0.capacity()).saturating_mul(size_of::<T>());
        memory::acquire(bytes, || self.0.try_reserve_exact(capacity - self.0.len()).is_ok());
        platform::prefer_huge_pages(&mut self.0);
    }

    #[inline]
    pub(crate) fn reserve(&mut self, additional: usize) {
        if self.0.capacity() - self.0.len() < additional {
            let needed = self.0.len().saturating_add(additional);
            self.grow_to(needed.max(2 * self.0.capacity()).max(4));
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, value: T) {
        self.reserve(1);
        self.0.push(value);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    pub(crate) fn swap_remove(&mut self, index: usize) -> T {
        self.0.swap_remove(index)
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    pub(crate) fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.0.retain(keep);
    }

    /// Keeps the elements whose flag is set.
    pub(crate) fn retain_flagged(&mut self, keep: &[bool]) {
        assert_eq!(keep.len(), self.len());
        let mut flags = keep.iter();
        self.0.retain(|_| flags.next() == Some(&true));
    }

    pub(crate) fn drain(&mut self, range: impl RangeBounds<usize>) -> std::vec::Drain<'_, T> {
        self.0.drain(range)
    }

    pub(crate) fn dedup(&mut self)
    where
        T: PartialEq,
    {
        self.0.dedup();
    }

    /// Hands the elements out of the crate, and out of the meter.
    pub(crate) fn into_vec(mut self) -> Vec<T> {
        memory::release(self.0.capacity() * size_of::<T>());
        std::mem::take(&mut self.0)
    }
}

impl<T: Clone> List<T> {
    pub(crate) fn filled(value: T, len: usize) -> Self {
        let mut list = Self::with_capacity(len);
        list.0.resize(len, value);
        list
    }

    pub(crate) fn resize(&mut self, len: usize, value: T) {
        self.reserve(len.saturating_sub(self.0.len()));
        self.0.resize(len, value);
    }

    #[inline]
    pub(crate) fn extend_from_slice(&mut self, values: &[T]) {
        self.reserve(values.len());
        self.0.extend_from_slice(values);
    }
}

impl<T> Drop for List<T> {
    fn drop(&mut self) {
        memory::release(self.0.capacity() * size_of::<T>());
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone> Clone for List<T> {
    fn clone(&self) -> Self {
        Self::from(&self[..])
    }

    fn clone_from(&mut self, source: &Self) {
        self.clear();
        self.extend_from_slice(source);
    }
}

impl<T: Clone> From<&[T]> for List<T> {
    fn from(values: &[T]) -> Self {
        let mut list = Self::with_capacity(values.len());
        list.0.extend_from_slice(values);
        list
    }
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for List<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T> Extend<T> for List<T> {
    #[inline]
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        let values = values.into_iter();
        let (least, most) = values.size_hint();
        self.reserve(least);
        if most == Some(least) {
            self.0.extend(values);
        } else {
            values.for_each(|value| self.push(value));
        }
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut list = Self::new();
        list.extend(values);
        list
    }
}

impl<T> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.into_vec().into_iter()
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut List<T> {
    type Item = &'a mut T;
    type IntoIter = std::slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}
