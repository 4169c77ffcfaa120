//! The threads of a job. To start them takes longer than a small job does, so they linger for a
//! moment, and a job that comes then takes them over. None is left once Python is idle.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::mpsc::{SyncSender, TrySendError, sync_channel};
use std::time::Duration;

use ostrowski::{Error, ErrorKind, Result};

/// Twice the usual stack of a main thread, which is where the command reads deep brackets.
const STACK_BYTES: usize = 16 << 20;

const LINGERING: Duration = Duration::from_millis(20);

type Work = Box<dyn FnOnce() + Send>;

/// The latest pool.
static POOL: Mutex<Option<Pool>> = Mutex::new(None);

struct Pool {
    /// A process that Python forks has none of the threads.
    process: u32,
    threads: Option<u16>,
    /// It takes work only while it waits for some.
    door: SyncSender<Work>,
}

/// Starts `work` on so many threads, or on as many as there are cores.
pub fn run(threads: Option<u16>, mut work: Work) -> Result<()> {
    let process = std::process::id();
    // After a fork, the lock may be held for good.
    let mut latest = POOL.try_lock().ok();
    if let Some(Some(pool)) = latest.as_deref()
        && (pool.process, pool.threads) == (process, threads)
    {
        match pool.door.try_send(work) {
            Ok(()) => return Ok(()),
            Err(TrySendError::Full(back) | TrySendError::Disconnected(back)) => work = back,
        }
    }
    let door = start(threads, work)?;
    if let Some(latest) = &mut latest {
        let old = latest.replace(Pool {
            process,
            threads,
            door,
        });
        // So may that of the old channel.
        std::mem::forget(old.filter(|old| old.process != process));
    }
    Ok(())
}

fn start(threads: Option<u16>, first: Work) -> Result<SyncSender<Work>> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.map_or(0, usize::from))
        .stack_size(STACK_BYTES)
        .build()
        .map_err(|error| {
            let message = format!("cannot start the threads: {error}");
            Error::new(ErrorKind::Limit, message)
        })?;
    let (door, queue) = sync_channel(0);
    // Its threads end with this, although it is dropped at once.
    pool.spawn(move || {
        let later = std::iter::from_fn(|| queue.recv_timeout(LINGERING).ok());
        for work in std::iter::once(first).chain(later) {
            // A panic that reached the pool would abort the interpreter.
            _ = catch_unwind(AssertUnwindSafe(work));
        }
    });
    Ok(door)
}
