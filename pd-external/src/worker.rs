//! One thread for what would hold Pd up. It does its work in order, and calls nothing of Pd's.

use std::sync::LazyLock;
use std::sync::mpsc::{self, Sender};
use std::thread;

type Work = Box<dyn FnOnce() + Send>;

static QUEUE: LazyLock<Sender<Work>> = LazyLock::new(|| {
    let (queue, waiting) = mpsc::channel::<Work>();
    // If there can be no thread the receiver is dropped, and `run` sees that.
    let _ = thread::Builder::new().name("foldless".into()).spawn(move || {
        give_up_real_time();
        waiting.into_iter().for_each(|work| work());
    });
    queue
});

pub fn run(work: impl FnOnce() + Send + 'static) {
    if let Err(mpsc::SendError(work)) = QUEUE.send(Box::new(work)) {
        work();
    }
}

/// On Linux a thread inherits Pd's real-time priority, and could then starve the audio.
fn give_up_real_time() {
    #[cfg(target_os = "linux")]
    // SAFETY: all zeros is a valid `sched_param`, and it is this thread's own.
    unsafe {
        libc::pthread_setschedparam(libc::pthread_self(), libc::SCHED_OTHER, &std::mem::zeroed());
    }
}
