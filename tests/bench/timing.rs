//! Times rivals on a machine that has other work. They take short turns, so that each round finds
//! them in the same conditions, and a result is the median of the rounds.

use std::fmt;
use std::time::{Duration, Instant};

/// Long enough to drown the clock's cost, and short enough that most turns are not interrupted.
const TURN: Duration = Duration::from_micros(500);

/// Rounds go on until both of these are reached.
const MIN_ROUNDS: usize = 15;
const MIN_TIME: Duration = Duration::from_millis(400);

/// The seconds that one call took, in each round.
pub struct Timings(Vec<f64>);

/// The median of some samples, and the range of their middle half.
pub struct Spread {
    pub lower_quartile: f64,
    pub median: f64,
    pub upper_quartile: f64,
}

/// Calls each rival many times, in turns. Only work on the calling thread is timed.
pub fn race<const RIVALS: usize>(mut rivals: [&mut dyn FnMut(); RIVALS]) -> [Timings; RIVALS] {
    let calls = rivals.each_mut().map(|rival| calls_in_a_turn(rival));
    let mut timings = [(); RIVALS].map(|()| Timings(Vec::new()));
    let start = Instant::now();
    for round in (0..).take_while(|&round| round < MIN_ROUNDS || start.elapsed() < MIN_TIME) {
        for turn in 0..RIVALS {
            // Every other round runs backwards, so that no rival always follows the same one.
            let i = if round % 2 == 0 { turn } else { RIVALS - 1 - turn };
            // This call is not timed. It pays for what the last rival left in the caches.
            rivals[i]();
            timings[i].0.push(time(rivals[i], calls[i]).as_secs_f64() / f64::from(calls[i]));
        }
    }
    timings
}

fn calls_in_a_turn(rival: &mut dyn FnMut()) -> u32 {
    let mut calls = 1;
    while (0..3).any(|_| time(rival, calls) < TURN) {
        calls *= 2;
    }
    calls
}

fn time(rival: &mut dyn FnMut(), calls: u32) -> Duration {
    let start = thread_time();
    (0..calls).for_each(|_| rival());
    thread_time() - start
}

/// This clock stops while another process has the core.
fn thread_time() -> Duration {
    let mut now = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: It writes only to `now`.
    let status = unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut now) };
    assert_eq!(status, 0, "this system has no clock for a thread");
    Duration::new(now.tv_sec as u64, now.tv_nsec as u32)
}

impl Timings {
    /// The median speed, in units of 10^9 bytes a second, if each call handles `bytes`.
    pub fn gigabytes_per_second(&self, bytes: usize) -> f64 {
        bytes as f64 / 1e9 / Spread::of(self.0.iter().copied()).median
    }

    /// How many times faster this rival was than `other`, round by round.
    pub fn speedup_over(&self, other: &Self) -> Spread {
        Spread::of(self.0.iter().zip(&other.0).map(|(own, other)| other / own))
    }
}

impl Spread {
    fn of(samples: impl Iterator<Item = f64>) -> Self {
        let mut samples: Vec<f64> = samples.collect();
        samples.sort_by(f64::total_cmp);
        let quartile = |i: usize| samples[i * samples.len() / 4];
        Self { lower_quartile: quartile(1), median: quartile(2), upper_quartile: quartile(3) }
    }
}

impl fmt::Display for Spread {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { lower_quartile, median, upper_quartile } = self;
        formatter.pad(&format!("{median:.2} ({lower_quartile:.2}-{upper_quartile:.2})"))
    }
}
