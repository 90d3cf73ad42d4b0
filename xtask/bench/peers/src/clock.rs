//! The two ways to time a run.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;

#[derive(Clone, Copy)]
pub enum Clock {
    /// Quick to read, and right for work on several threads.
    Wall,
    /// The calling thread's processor time, page faults included. It takes ten times as long to read, but stands
    /// still while other programs have the core.
    Thread,
}

impl Clock {
    /// The clock for single-threaded work on `n` variables. Short runs are often left in peace, long ones never.
    pub fn for_size(n: usize) -> Self {
        if n < 10_000 { Self::Wall } else { Self::Thread }
    }

    /// Runs `work` and times it.
    pub fn time<R>(self, work: impl FnOnce() -> R) -> (R, Duration) {
        let started = self.now();
        (work(), self.now() - started)
    }

    /// What one reading takes. At n = 1e3 that is a tenth of an iteration.
    pub(crate) fn reading_cost(self) -> Duration {
        static COSTS: LazyLock<[Duration; 2]> = LazyLock::new(|| {
            [Clock::Wall, Clock::Thread].map(|clock| {
                let hundred = |_| clock.time(|| (1..100).for_each(|_| _ = clock.now())).1;
                (0..100).map(hundred).min().unwrap_or_default() / 100
            })
        });
        COSTS[self as usize]
    }

    fn now(self) -> Duration {
        static ORIGIN: LazyLock<Instant> = LazyLock::new(Instant::now);
        match self {
            Self::Wall => ORIGIN.elapsed(),
            Self::Thread => ThreadTime::now().as_duration(),
        }
    }
}
