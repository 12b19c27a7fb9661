use mindist_kernels::{Field, Hit, Kernels, Scan};
use mindist_reference::{Dice, Gf, Rows, weight};

use crate::{backends, fields, pack};

/// Sizes on both sides of the edges of words, vectors, tiles and strips.
fn sizes(field: Field, dice: &mut Dice) -> Vec<(usize, usize)> {
    let columns = [0, 1, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 256, 257, 321];
    let mut sizes = columns.map(|columns| (dice.pick(&[1, 2, 7, 8, 9]), columns)).to_vec();
    sizes.extend([(0, 5), (70, 3), (20, 20)]);
    if field.order() <= 9 {
        sizes.extend([(66, 70), (3, 1024)]);
    }
    if field.order() == 2 {
        for rows in [15, 16, 17, 63, 64, 65, 128, 129, 200] {
            sizes.extend([64, 130, 511, 512, 577, 1024, 1200].map(|columns| (rows, columns)));
        }
        // Past the first-level cache, where an exchange on eight lanes skips tiles.
        sizes.push((40, 9100));
    }
    sizes
}

/// Runs a check on a matrix of every size over every field.
fn on_matrices(seed: u64, check: impl Fn(&[Kernels], &Gf, Rows, usize, &mut Dice)) {
    let mut dice = Dice(seed);
    for (field, gf) in fields() {
        let backends = backends(field);
        for (rows, columns) in sizes(field, &mut dice) {
            check(&backends, &gf, dice.awkward_matrix(&gf, rows, columns), columns, &mut dice);
        }
    }
}

#[test]
fn rref_equals_the_reference_down_to_the_padding() {
    on_matrices(1, |backends, gf, rows, columns, _| {
        let (expected, expected_pivots) = gf.rref(&rows);
        for kernels in backends {
            let mut matrix = pack(kernels.field(), &rows, columns);
            let mut pivots = vec![0; rows.len().min(columns)];
            let rank = kernels.rref(&mut matrix, &mut pivots);
            let pivots: Vec<usize> = pivots[..rank].iter().map(|&pivot| pivot as usize).collect();
            assert_eq!(pivots, expected_pivots, "{kernels:?} {} x {columns}", rows.len());
            let expected = pack(kernels.field(), &expected, columns);
            assert_eq!(
                matrix.packed(),
                expected.packed(),
                "{kernels:?} {} x {columns}",
                rows.len()
            );
        }
    });
}

#[test]
fn the_recorded_transform_rebuilds_the_rref() {
    on_matrices(2, |backends, gf, rows, columns, dice| {
        let (expected, _) = gf.rref(&rows);
        for kernels in backends {
            let mut matrix = pack(kernels.field(), &rows, columns);
            let (mut pivots, mut origins) = (vec![0; rows.len()], vec![0; rows.len()]);
            let rank = kernels.rref_with_transform(&mut matrix, &mut pivots, &mut origins);
            for row in dice.permutation(rank).into_iter().take(4) {
                let mut sum = vec![0; columns];
                for (&pivot, &origin) in pivots[..rank].iter().zip(&origins) {
                    let factor = matrix.get(row, pivot as usize);
                    sum = gf.add_multiple(&sum, factor, &rows[origin as usize]);
                }
                assert_eq!(sum, expected[row], "{kernels:?}");
                for column in (0..columns).filter(|&c| !pivots[..rank].contains(&(c as u32))) {
                    assert_eq!(matrix.get(row, column), sum[column], "{kernels:?}");
                }
            }
        }
    });
}

#[test]
fn an_exchange_equals_the_rref_with_two_columns_swapped() {
    on_matrices(3, |backends, gf, mut rows, columns, dice| {
        let k = rows.len();
        if k == 0 || columns == 0 {
            return;
        }
        let (row, column) = (dice.below(k), dice.below(columns));
        rows[row][column] = dice.nonzero(gf.q);
        let swapped = |(index, entries): (usize, &Vec<u16>)| {
            let mut whole = [&vec![0; k][..], entries].concat();
            whole[index] = 1;
            whole.swap(row, k + column);
            whole
        };
        let (reduced, _) = gf.rref(&rows.iter().enumerate().map(swapped).collect::<Rows>());
        let expected = reduced.iter().map(|whole| whole[k..].to_vec()).collect();
        for kernels in backends {
            let mut matrix = pack(kernels.field(), &rows, columns);
            kernels.exchange(&mut matrix, row, column);
            let expected = pack(kernels.field(), &expected, columns);
            assert_eq!(matrix.packed(), expected.packed(), "{kernels:?} {k} x {columns}");
        }
    });
}

/// Checks a list of exchanges against them one at a time, and returns how many had a row.
fn check_list(
    backends: &[Kernels],
    (rows, columns): (&Rows, usize),
    count: usize,
    dice: &mut Dice,
) -> usize {
    let listed: Vec<usize> = dice.permutation(columns).into_iter().take(count).collect();
    let mut allowed = vec![0u64; rows.len().div_ceil(64)];
    for row in (0..rows.len()).filter(|_| dice.below(4) != 0) {
        allowed[row / 64] |= 1 << (row % 64);
    }
    let mut done = 0;
    for kernels in backends {
        let mut expected = pack(kernels.field(), rows, columns);
        let mut matrix = expected.clone();
        let (mut left, mut pivot_rows) = (allowed.clone(), Vec::new());
        for &column in &listed {
            let Some(row) = kernels.pivot_row(&expected, column, &left) else { break };
            kernels.exchange(&mut expected, row, column);
            left[row / 64] ^= 1 << (row % 64);
            pivot_rows.push(row as u32);
        }
        let mut among = allowed.clone();
        let mut places: Vec<u32> = listed.iter().map(|&column| column as u32).collect();
        done = kernels.exchange_each(&mut matrix, &mut places, &mut among);
        assert_eq!((&places[..done], among), (&pivot_rows[..], left), "{kernels:?}");
        assert_eq!(matrix.packed(), expected.packed(), "{kernels:?}");
    }
    done
}

#[test]
fn a_list_of_exchanges_equals_them_one_at_a_time() {
    on_matrices(6, |backends, _, rows, columns, dice| {
        check_list(backends, (&rows, columns), 3, dice);
    });
}

/// A small binary matrix is cut into strips for a long list, which goes four at a time.
#[test]
fn a_long_list_of_exchanges_may_end_or_fail_anywhere_in_a_group() {
    let (backends, mut dice, mut failures) = (backends(Field::GF2), Dice(7), [0; 4]);
    for rows in [64, 65, 72, 73, 96, 97, 112, 127, 128, 129] {
        for columns in [16, 17, 63, 64, 65, 111, 128, 129, 255, 256, 257] {
            for count in [15, 16, 17, 18, 19, 256] {
                let matrix = match dice.below(3) {
                    0 => dice.sparse_matrix(2, rows, columns, 3),
                    _ => dice.matrix(2, rows, columns),
                };
                let done = check_list(&backends, (&matrix, columns), count, &mut dice);
                failures[done % 4] += usize::from(done < count.min(columns));
            }
        }
    }
    assert!(failures.iter().all(|&count| count > 10), "{failures:?}");
}

#[test]
fn sums_weights_and_pivot_searches_equal_the_reference() {
    on_matrices(4, |backends, gf, rows, columns, dice| {
        if rows.is_empty() || columns == 0 {
            return;
        }
        let (to, from, column) =
            (dice.below(rows.len()), dice.below(rows.len()), dice.below(columns));
        let factor = dice.below(gf.q as usize) as u16;
        let mut expected = rows.clone();
        expected[to] = gf.add_multiple(&rows[to], factor, &rows[from]);
        let allowed: Vec<usize> = (0..rows.len()).filter(|_| dice.below(4) == 0).collect();
        let mut among = vec![0; rows.len().div_ceil(64)];
        allowed.iter().for_each(|row| among[row / 64] |= 1 << (row % 64));
        for kernels in backends {
            let source = pack(kernels.field(), &rows, columns);
            let mut matrix = source.clone();
            kernels.add_multiple(&mut matrix, to, factor, source.row(from));
            assert_eq!(matrix.packed(), pack(kernels.field(), &expected, columns).packed());
            assert_eq!(kernels.weight(source.row(to), columns), weight(&rows[to]));
            let bit = kernels.support(source.row(to), column / 64) >> (column % 64) & 1;
            assert_eq!(bit == 1, rows[to][column] != 0);
            let first = allowed.iter().copied().find(|&row| rows[row][column] != 0);
            assert_eq!(kernels.pivot_row(&source, column, &among), first, "{kernels:?}");
        }
    });
}

#[test]
fn a_scan_finds_the_first_close_row_whose_tags_differ() {
    on_matrices(5, |backends, gf, mut rows, columns, dice| {
        if rows.is_empty() {
            return;
        }
        let tags = dice.pick(&[0, 0, 1, 70]);
        let width = if tags == 0 { columns } else { columns.next_multiple_of(64) + tags };
        for row in &mut rows {
            row.resize(width, 0);
            if tags > 0 && dice.below(2) == 0 {
                row[width - 1 - dice.below(tags)] = 1;
            }
        }
        for offset in [None, Some(dice.below(rows.len()))] {
            let difference = |row: usize| match offset {
                Some(offset) => gf.add_multiple(&rows[row], gf.neg(1), &rows[offset]),
                None => rows[row].clone(),
            };
            let start = dice.below(rows.len());
            let range = start..start + dice.below(rows.len() - start + 1);
            let limit = weight(&difference(dice.below(rows.len()))[..columns]);
            let expected = range.clone().find_map(|row| {
                let entries = difference(row);
                let counts = tags == 0 || weight(&entries[columns..]) > 0;
                let weight = weight(&entries[..columns]);
                (counts && weight <= limit).then_some(Hit { row, weight })
            });
            for kernels in backends {
                let matrix = pack(kernels.field(), &rows, width);
                let offset = offset.map(|row| matrix.row(row));
                let scan = Scan { rows: range.clone(), offset, weighed: columns, limit };
                assert_eq!(kernels.scan(&matrix, &scan), expected, "{kernels:?} {columns}");
            }
        }
    });
}
