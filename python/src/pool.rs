//! The threads of a job. To start them takes longer than a small job does, so they linger for a
//! moment, and a job that comes then takes them over. None is left once Python is idle.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use ostrowski::{Error, ErrorKind, Result};

/// Twice the usual stack of a main thread, which is where the command reads deep brackets.
const STACK_BYTES: usize = 16 << 20;

const LINGERING: Duration = Duration::from_millis(20);

/// To sleep and be woken takes longer than a small job does, so a thread first waits so long awake.
const WAKEFUL: Duration = Duration::from_micros(200);

type Work = Box<dyn FnOnce() + Send>;

/// The latest pool.
static POOL: Mutex<Option<Pool>> = Mutex::new(None);

struct Pool {
    /// A process that Python forks has none of the threads.
    process: u32,
    threads: Option<u16>,
    door: Arc<Door>,
}

/// The way into a pool.
struct Door {
    state: Mutex<State>,
    bell: Condvar,
}

enum State {
    /// The pool is at work, or has ended.
    Shut,
    Open,
    Entered(Work),
}

/// Starts `work` on so many threads, or on as many as there are cores.
pub fn run(threads: Option<u16>, work: Work) -> Result<()> {
    let process = std::process::id();
    // After a fork, the lock may be held for good. So may that of the door.
    let mut latest = POOL.try_lock().ok();
    if let Some(Some(pool)) = latest.as_deref()
        && (pool.process, pool.threads) == (process, threads)
        && let mut state = locked(&pool.door.state)
        && matches!(*state, State::Open)
    {
        *state = State::Entered(work);
        pool.door.bell.notify_one();
        return Ok(());
    }
    let door = start(threads, work)?;
    if let Some(latest) = &mut latest {
        **latest = Some(Pool {
            process,
            threads,
            door,
        });
    }
    Ok(())
}

fn start(threads: Option<u16>, first: Work) -> Result<Arc<Door>> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.map_or(0, usize::from))
        .stack_size(STACK_BYTES)
        .build()
        .map_err(|error| {
            let message = format!("cannot start the threads: {error}");
            Error::new(ErrorKind::Limit, message)
        })?;
    let door = Arc::new(Door {
        state: Mutex::new(State::Shut),
        bell: Condvar::new(),
    });
    let inside = Arc::clone(&door);
    // Its threads end with this, although it is dropped at once.
    pool.spawn(move || {
        for work in std::iter::once(first).chain(std::iter::from_fn(|| inside.next_work())) {
            // A panic that reached the pool would abort the interpreter.
            _ = catch_unwind(AssertUnwindSafe(work));
        }
    });
    Ok(door)
}

impl Door {
    /// Opens it until some work enters, or for as long as the pool lingers.
    fn next_work(&self) -> Option<Work> {
        *locked(&self.state) = State::Open;
        let is_open = |state: &mut State| matches!(state, State::Open);
        soon(|| (!is_open(&mut locked(&self.state))).then_some(()));
        let waited = self
            .bell
            .wait_timeout_while(locked(&self.state), LINGERING, is_open);
        let (mut state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        match std::mem::replace(&mut *state, State::Shut) {
            State::Entered(work) => Some(work),
            State::Shut | State::Open => None,
        }
    }
}

/// What `poll` gives, if it does so before it is worth going to sleep.
pub fn soon<T>(mut poll: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    while start.elapsed() < WAKEFUL {
        if let Some(found) = poll() {
            return Some(found);
        }
        std::thread::yield_now();
    }
    None
}

/// Nothing here is left half changed by a panic.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
