//! The measurements of docs/performance.md that need no peer.

mod untuned;

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use nalgebra::DMatrix;
use ostrowski::{
    Eigen, Eisenstein, Field, GaloisField, Hessenberg, Method, Options, Padic, Qp, Qq, Qr, Random,
    Rational, Schur, Shift, System, determinant,
};

/// Uniform entries with all of the field's digits.
fn uniform<K: Field>(field: &K, prime: u64, digits: u32, n: usize) -> DMatrix<K::Element> {
    let mut rng = fastrand::Rng::with_seed(1);
    let bytes = (f64::from(digits) * (prime as f64).log2() / 8.0) as usize + 2;
    let mut entry = || {
        Rational::from(dashu_int::UBig::from_le_bytes(
            &(0..bytes).map(|_| rng.u8(..)).collect::<Vec<_>>(),
        ))
    };
    DMatrix::from_fn(n, n, |_, _| field.rational(&entry()).unwrap())
}

fn padic(prime: u64, digits: u32, n: usize) -> DMatrix<Padic> {
    uniform(&Qp::new(prime, digits).unwrap(), prime, digits, n)
}

/// Times `work` on so many threads.
fn time<T>(
    c: &mut Criterion,
    [group, name, size]: [&str; 3],
    threads: usize,
    work: impl Fn() -> T + Sync,
) {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap();
    c.benchmark_group(group)
        .sampling_mode(SamplingMode::Flat)
        .bench_function(BenchmarkId::new(name, size), |b| {
            b.iter_custom(|rounds| {
                pool.install(|| {
                    let start = std::time::Instant::now();
                    (0..rounds).for_each(|_| drop(black_box(work())));
                    start.elapsed()
                })
            });
        });
}

fn tuned_beside_default(c: &mut Criterion) {
    for digits in [17, 100] {
        let (tuned, size) = (padic(7, digits, 100), format!("{digits} digits"));
        let default = uniform(
            &untuned::Untuned(Qp::new(7, digits).unwrap()),
            7,
            digits,
            100,
        );
        time(c, ["kernel", "tuned", &size], 1, || determinant(&tuned));
        time(c, ["kernel", "default", &size], 1, || determinant(&default));
    }
}

/// Two quadratic extensions of Q_7, whose elements both hold two integers of 20 digits.
fn ramified_beside_unramified(c: &mut Criterion) {
    let ramified = Eisenstein::new(&Qp::new(7, 20).unwrap(), "pi^2 - 7", 40).unwrap();
    let unramified = Qq::new(GaloisField::new(7, 2).unwrap(), 20).unwrap();
    let a = Random::new(1).matrix(&ramified, 200, 200);
    let b = Random::new(1).matrix(&unramified, 200, 200);
    time(c, ["quadratic", "Q7(pi)", "n=200"], 1, || determinant(&a));
    time(c, ["quadratic", "Q49", "n=200"], 1, || determinant(&b));
}

fn floats_beside_nalgebra(c: &mut Criterion) {
    for n in [20, 500] {
        let (mut rng, size) = (fastrand::Rng::with_seed(1), n.to_string());
        let a = DMatrix::from_fn(n, n, |_, _| rng.f64() - 0.5);
        time(c, ["f64 qr", "ours", &size], 1, || Qr::new(&a));
        time(c, ["f64 qr", "nalgebra", &size], 1, || {
            a.clone().qr().unpack()
        });
        time(c, ["f64 hessenberg", "ours", &size], 1, || {
            Hessenberg::new(&a)
        });
        time(c, ["f64 hessenberg", "nalgebra", &size], 1, || {
            a.clone().hessenberg().unpack()
        });
        time(c, ["f64 schur", "ours", &size], 1, || Schur::new(&a));
        time(c, ["f64 schur", "nalgebra", &size], 1, || {
            a.clone().schur().unpack()
        });
    }
}

fn eigen_methods(c: &mut Criterion) {
    for (n, digits) in [(25, 10), (50, 10), (100, 10), (25, 40), (25, 160)] {
        let (a, size) = (padic(31, digits, n), format!("n={n} N={digits}"));
        for (name, method, shift) in [
            ("default", Method::Auto, Shift::Rayleigh),
            ("power", Method::Power, Shift::Rayleigh),
            ("inverse", Method::Inverse, Shift::Rayleigh),
            ("qr constant", Method::Qr, Shift::Constant),
            ("qr rayleigh", Method::Qr, Shift::Rayleigh),
            ("classical", Method::Classical, Shift::Rayleigh),
        ] {
            let options = Options::new().method(method).shift(shift);
            time(c, ["methods", name, &size], 1, || {
                Eigen::new_with(&a, &options)
            });
        }
    }
}

fn scaling(c: &mut Criterion) {
    let large = padic(7, 17, 2000);
    for threads in [1, 2] {
        time(c, ["threads", "det", &threads.to_string()], threads, || {
            determinant(&large)
        });
    }
    let orders = [(7, 17, 100), (7, 17, 316), (7, 17, 1000)];
    let lengths = [(7, 100, 40), (7, 1000, 40), (7, 10_000, 40)];
    let edges = [
        (7, 18, 316),
        (7, 22, 316),
        (7, 23, 316),
        (2, 50, 316),
        (2, 62, 316),
        (2, 64, 316),
    ];
    for (prime, digits, n) in orders.into_iter().chain(lengths).chain(edges) {
        let (a, size) = (padic(prime, digits, n), format!("n={n} {prime}^{digits}"));
        time(c, ["scaling", "det", &size], 1, || determinant(&a));
        time(c, ["scaling", "eigen", &size], 1, || Eigen::new(&a));
    }
}

/// All 256 solutions of eight dense quadrics over the closure of Q_31.
fn closure(c: &mut Criterion) {
    let mut rng = fastrand::Rng::with_seed(1);
    let factors = ["1", "x1", "x2", "x3", "x4", "x5", "x6", "x7", "x8"];
    let mut text = String::new();
    for _ in 1..factors.len() {
        for (i, x) in factors.iter().enumerate() {
            for y in &factors[i..] {
                text += &format!("{:+}*{x}*{y}", rng.i32(-99..100));
            }
        }
        text += ";";
    }
    let system: System = text.parse().unwrap();
    let field = Qp::new(31, 20).unwrap();
    time(c, ["closure", "eight quadrics", "31^20"], 1, || {
        system.solve_in_closure(&field, &Options::new()).unwrap()
    });
}

/// Ten random polynomials of each degree, as PARI's `factorpadic(f, p, 20)` takes them.
fn factoring(c: &mut Criterion) {
    for (prime, degree) in [(2, 200), (31, 200), (31, 1000)] {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut systems = Vec::<System>::new();
        for _ in 0..10 {
            let mut text = format!("x^{degree}");
            for i in 0..degree {
                text += &format!("{:+}*x^{i}", rng.i32(-1_000_000..1_000_000));
            }
            systems.push(text.parse().unwrap());
        }
        let field = Qp::new(prime, 20).unwrap();
        let size = format!("n={degree} {prime}^20");
        time(c, ["factoring", "ten polynomials", &size], 1, || {
            let factor = |system: &System| system.factor(&field).unwrap();
            systems.iter().map(factor).collect::<Vec<_>>()
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .nresamples(2000)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(800));
    targets = tuned_beside_default, ramified_beside_unramified, floats_beside_nalgebra,
        eigen_methods, scaling, closure, factoring
}
criterion_main!(benches);
