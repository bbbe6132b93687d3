//! Both engines under random changes and pauses. Duality checks each optimum, without a second solver.

use fastrand::Rng;

use super::{Density, Simplex, SparseLines, Unsolved};

use crate::testing::STRAINED;
use crate::testing::with_pauses;

/// The LP once more, as a full matrix by column.
struct Model {
    simplex: Simplex,
    capacities: Vec<f64>,
    columns: Vec<Vec<u32>>,
    fixed: Vec<Option<bool>>,
    /// The first rows, which every column meets.
    vertices: usize,
}

fn lines(entries: impl Iterator<Item = Vec<u32>>) -> SparseLines {
    let mut lines = SparseLines::new();
    for line in entries {
        lines.push(line.iter().zip(0..).flat_map(|(&entry, index)| std::iter::repeat_n(index, entry as usize)));
    }
    lines
}

fn retain<T>(items: &mut Vec<T>, keep: &[bool]) {
    let mut flags = keep.iter();
    items.retain(|_| *flags.next().unwrap());
}

impl Model {
    fn new(vertices: usize, density: Density) -> Self {
        let mut simplex = Simplex::new(vertices, Vec::new());
        simplex.set_basis(&[], &vec![true; vertices], density);
        Self { simplex, capacities: vec![1.0; vertices], columns: Vec::new(), fixed: Vec::new(), vertices }
    }

    fn change(&mut self, rng: &mut Rng) {
        let (rows, count) = (self.capacities.len(), self.columns.len());
        match if count == 0 { 0 } else { rng.u32(..7) } {
            0 | 1 => {
                for _ in 0..rng.usize(1..2 * rows) {
                    let mut column: Vec<u32> =
                        (0..rows).map(|row| u32::from(row >= self.vertices && rng.bool())).collect();
                    (0..rng.usize(2..6)).for_each(|_| column[rng.usize(..self.vertices)] = 1);
                    self.columns.push(column);
                }
                self.fixed.resize(self.columns.len(), None);
                self.simplex
                    .add_columns(&lines(self.columns[count..].iter().cloned()), &vec![1.0; self.columns.len() - count]);
            }
            2 => {
                let added: Vec<Vec<u32>> =
                    (0..rng.usize(1..10)).map(|_| (0..count).map(|_| rng.u32(..3)).collect()).collect();
                for row in &added {
                    self.columns.iter_mut().zip(row).for_each(|(column, &entry)| column.push(entry));
                    self.capacities.push(rng.u32(2..8).into());
                }
                self.simplex.add_rows(&lines(added.into_iter()), &self.capacities[rows..]);
            }
            3 => {
                let basis = self.simplex.basis().0.iter().zip(&self.fixed);
                let keep: Vec<bool> = basis.map(|(&basic, fixed)| basic || fixed.is_some() || rng.bool()).collect();
                self.simplex.retain_columns(&keep);
                retain(&mut self.columns, &keep);
                retain(&mut self.fixed, &keep);
            }
            4 => {
                let keep: Vec<bool> =
                    (0..rows).map(|row| row < self.vertices || !self.simplex.basis().1[row]).collect();
                self.simplex.retain_rows(&keep);
                self.columns.iter_mut().for_each(|column| retain(column, &keep));
                retain(&mut self.capacities, &keep);
            }
            5 => {
                // One column at 1 is always feasible.
                let (column, may_take) = (rng.usize(..count), !self.fixed.contains(&Some(true)));
                self.fixed[column] = [None, Some(false), Some(may_take)][rng.usize(..3)];
                self.simplex.fix(column, self.fixed[column]);
            }
            _ => {
                let [columns, rows] = [count, rows].map(|count| (0..count).map(|_| rng.bool()).collect::<Vec<_>>());
                self.simplex.set_basis(&columns, &rows, self.simplex.density());
            }
        }
    }

    /// Solves the LP, checks that the values fit and that the prices prove them best, and returns their sum.
    fn optimum(&mut self, rng: &mut Rng) -> f64 {
        assert_eq!(with_pauses(rng, 3000, |ticker| self.simplex.solve(ticker)).unwrap(), Ok(()));
        let (values, prices) = (self.simplex.values(), self.simplex.prices());
        for (row, capacity) in self.capacities.iter().enumerate() {
            assert!(
                self.columns.iter().zip(values).map(|(column, x)| f64::from(column[row]) * x).sum::<f64>()
                    < capacity + 1e-5
            );
        }
        let mut bound: f64 = self.capacities.iter().zip(prices).map(|(capacity, price)| capacity * price).sum();
        for ((column, fixed), value) in self.columns.iter().zip(&self.fixed).zip(values) {
            let price: f64 = column.iter().zip(prices).map(|(&entry, price)| f64::from(entry) * price).sum();
            assert!(fixed.map_or(price > 1.0 - 1e-5, |taken| (value - f64::from(taken)).abs() < 1e-5));
            bound += if *fixed == Some(true) { 1.0 - price } else { 0.0 };
        }
        let objective = values.iter().sum();
        assert!(f64::abs(bound - objective) < 1e-4, "{bound} {objective}");
        objective
    }
}

#[test]
fn every_optimum_has_prices_that_prove_it() {
    let mut rng = Rng::with_seed(1);
    for round in 0..200 {
        let density = [Density::Dense, Density::Sparse][round % 2];
        let mut model = Model::new(rng.usize(1..50), density);
        for _ in 0..30 {
            model.change(&mut rng);
            match rng.u32(..3) {
                0 => _ = model.simplex.solve(&mut STRAINED.ticker().pausing_after(rng.u64(..2000))),
                1 => _ = model.optimum(&mut rng),
                _ => {}
            }
        }
        assert!(density == Density::Sparse || model.simplex.density() == density, "Clp had to step in");
    }
}

#[test]
fn a_probe_approaches_the_true_fall_and_changes_nothing() {
    let (mut rng, mut falls, ticker) = (Rng::with_seed(2), [0, 0], &mut STRAINED.ticker());
    for round in 0..200 {
        let mut model = Model::new(rng.usize(10..40), Density::Dense);
        (0..5).for_each(|_| model.change(&mut rng));
        let before = model.optimum(&mut rng);
        let (columns, rows) = model.simplex.basis();
        let (columns, rows) = (columns.to_vec(), rows.to_vec());
        model.simplex.set_basis(&columns, &rows, [Density::Dense, Density::Sparse][round % 2]);
        model.optimum(&mut rng);
        let free = (0..model.columns.len() as u32).filter(|&column| model.fixed[column as usize].is_none());
        let barred: Vec<u32> = free.filter(|_| rng.u32(..3) == 0).collect();
        let [short, long] = [2, 10_000].map(|pivots| model.simplex.probe(&barred, pivots, 100.0, ticker).unwrap());
        model.simplex.add_columns(&SparseLines::new(), &[]);
        assert!((model.optimum(&mut rng) - before).abs() < 1e-4);
        for &column in &barred {
            model.fixed[column as usize] = Some(false);
            model.simplex.fix(column as usize, Some(false));
        }
        let fall = before - model.optimum(&mut rng);
        assert!(short < long + 1e-3 && (long - fall).abs() < 1e-3, "{round}: {short} {long} {fall}");
        falls[round % 2] += u32::from(fall > 0.01);
    }
    assert!(falls.iter().all(|&count| count > 30), "{falls:?}");
}

#[test]
fn an_infeasible_lp_is_reported_and_can_recover() {
    let (mut simplex, mut rng) = (Simplex::new(3, Vec::new()), Rng::with_seed(1));
    simplex.add_columns(&lines([vec![1, 1, 0], vec![0, 1, 1], vec![1, 0, 1]].into_iter()), &[1.0; 3]);
    let mut solve = |simplex: &mut Simplex| {
        let ending = with_pauses(&mut rng, 100, |ticker| simplex.solve(ticker)).unwrap();
        (ending, simplex.values().iter().map(|value| (value * 100.0).round()).collect::<Vec<_>>())
    };
    assert_eq!(solve(&mut simplex), (Ok(()), vec![50.0; 3]));
    [0, 1].into_iter().for_each(|column| simplex.fix(column, Some(true)));
    (0..2).for_each(|_| assert_eq!(solve(&mut simplex), (Err(Unsolved), vec![0.0; 3])));
    assert_eq!(simplex.prices(), [0.0; 3]);
    simplex.fix(0, None);
    assert_eq!(solve(&mut simplex), (Ok(()), vec![0.0, 100.0, 0.0]));
}

#[test]
fn an_lp_becomes_dense_only_if_its_factors_fill_in() {
    let mut rng = Rng::with_seed(3);
    for (reach, density) in [(4, Density::Sparse), (700, Density::Dense)] {
        let mut simplex = Simplex::new(700, Vec::new());
        for _ in 0..3 {
            let mut columns = SparseLines::new();
            for first in 0..700 {
                columns.push(
                    rng.choose_multiple(0..reach, 3 + reach as usize / 200).into_iter().map(|row| (first + row) % 700),
                );
            }
            simplex.add_columns(&columns, &[1.0; 700]);
            assert_eq!(with_pauses(&mut rng, 1 << 26, |ticker| simplex.solve(ticker)).unwrap(), Ok(()));
        }
        assert_eq!(simplex.density(), density);
    }
}
