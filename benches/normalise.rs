//! Times our normaliser and the crate `lambda_calculus` on the same terms, and holds their answers equal.
//! benches/run.ts gives it a JSON list of terms on standard input, and reads one line of JSON. With the argument
//! `digests` it only hashes the terms as they stand.

use std::error::Error;
use std::hint::black_box;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use contractum::workload::{Node, Workload};
use lambda_calculus::{NOR, Term, abs, app};
use serde_json::json;

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// The crate recurses as deep as the term. We run on the default stack.
const PEER_STACK: usize = 4 << 30;
const TIME_FOR_EACH: Duration = Duration::from_millis(1_500);

fn main() -> Result<()> {
    let terms: Vec<String> = serde_json::from_reader(io::stdin())?;
    let read = terms.iter().map(|term| Workload::read(term).map_err(|fault| fault.message));
    let workloads = read.collect::<std::result::Result<Vec<_>, _>>()?;
    let run = |counts| workloads.iter().map(|term| term.normalise(counts)).collect::<Option<Vec<_>>>();
    if std::env::args().any(|argument| argument == "digests") {
        let digests: Vec<u32> = workloads.iter().map(|term| term.start().digest()).collect();
        return Ok(writeln!(io::stdout(), "{}", json!({ "digests": digests }))?);
    }
    let time_ours = || [false, true].map(|counts| least_time(|| timed(|| run(counts)).1));
    let before = time_ours();

    let (Some(normal), Some(counted)) = (run(false), run(true)) else {
        return Err("a term has no normal form".into());
    };
    let starts: Vec<Vec<Node>> = workloads.iter().map(|term| term.start().nodes().collect()).collect();
    let ours: Vec<(Vec<Node>, u64)> =
        normal.iter().zip(&counted).map(|((term, _), (_, steps))| (term.nodes().collect(), *steps)).collect();
    let peer = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(PEER_STACK);
        thread.spawn_scoped(scope, || time_peer(&starts, &ours))?.join().map_err(|_| "the crate panicked")?
    })?;

    // A machine's speed drifts, so we are timed on both sides of the crate.
    let after = time_ours();
    let [evaluate, count] = [0, 1].map(|work| before[work].min(after[work]));

    let digests: Vec<u32> = normal.iter().map(|(term, _)| term.digest()).collect();
    let steps: u64 = counted.iter().map(|(_, steps)| steps).sum();
    let times =
        json!({ "evaluate": evaluate, "count": count, "peer": peer, "steps": steps, "digests": digests });
    Ok(writeln!(io::stdout(), "{times}")?)
}

/// The crate's time, if it reaches our normal forms in our numbers of steps.
fn time_peer(starts: &[Vec<Node>], ours: &[(Vec<Node>, u64)]) -> Result<f64> {
    let mut agrees = true;
    let time = least_time(|| {
        let mut free = Vec::new();
        let mut terms: Vec<Term> =
            starts.iter().map(|nodes| for_peer(&mut nodes.iter(), 0, &mut free)).collect();
        let (counts, time) = timed(|| terms.iter_mut().map(|term| term.reduce(NOR, 0)).collect::<Vec<_>>());
        for ((term, count), (nodes, steps)) in terms.iter().zip(counts).zip(ours) {
            agrees &= count as u64 == *steps && *term == for_peer(&mut nodes.iter(), 0, &mut free);
        }
        time
    });
    if agrees { Ok(time) } else { Err("the crate gives another normal form, or another count".into()) }
}

/// The crate counts indices from 1, and free variables come after the bound ones.
fn for_peer<'a>(nodes: &mut std::slice::Iter<Node<'a>>, depth: usize, free: &mut Vec<&'a str>) -> Term {
    match nodes.next() {
        Some(Node::Lambda) => abs(for_peer(nodes, depth + 1, free)),
        Some(Node::Application) => app(for_peer(nodes, depth, free), for_peer(nodes, depth, free)),
        Some(Node::Bound(index)) => Term::Var(*index as usize + 1),
        Some(Node::Free(name)) => {
            free.extend((!free.contains(name)).then_some(name));
            Term::Var(depth + 1 + free.iter().take_while(|other| *other != name).count())
        }
        None => Term::Var(0),
    }
}

/// The result is freed after the clock is stopped, for us and for the crate alike.
fn timed<T>(job: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (black_box(job()), start.elapsed())
}

/// Milliseconds. The least of several runs is the one that other programs disturbed least.
fn least_time(mut run: impl FnMut() -> Duration) -> f64 {
    let (start, mut least) = (Instant::now(), run());
    while start.elapsed() < TIME_FOR_EACH {
        least = least.min(run());
    }
    least.as_secs_f64() * 1e3
}
