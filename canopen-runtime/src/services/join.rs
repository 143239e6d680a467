//! Many calls at once, without an executor's help.

use core::future::poll_fn;
use core::task::Poll;
use std::boxed::Box;
use std::vec::Vec;

/// Runs `futures` side by side, and gives their results in the same order.
pub fn join_all<F: Future>(
    futures: impl IntoIterator<Item = F>,
) -> impl Future<Output = Vec<F::Output>> {
    let mut slots: Vec<_> = futures
        .into_iter()
        .map(|future| (Box::pin(future), None))
        .collect();
    poll_fn(move |context| {
        let mut pending = false;
        for (future, output) in slots.iter_mut().filter(|(_, output)| output.is_none()) {
            match future.as_mut().poll(context) {
                Poll::Ready(value) => *output = Some(value),
                Poll::Pending => pending = true,
            }
        }
        if pending {
            Poll::Pending
        } else {
            Poll::Ready(slots.drain(..).filter_map(|(_, output)| output).collect())
        }
    })
}
