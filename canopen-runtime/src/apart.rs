//! Awaiting a large future without making it part of its caller.
//!
//! The optimiser inlines every future that has one caller. All their temporaries then add up in
//! one stack frame, and the code grows with the distances in it.

use core::pin::Pin;
use core::task::{Context, Poll};

/// The same as `$future.await`.
macro_rules! apart {
    ($future:expr) => {{
        let future = core::pin::pin!($future);
        $crate::apart::Apart(future).await
    }};
}
pub(crate) use apart;

pub(crate) struct Apart<'a, F>(pub(crate) Pin<&'a mut F>);

impl<F: Future> Future for Apart<'_, F> {
    type Output = F::Output;

    #[inline(never)]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        self.0.as_mut().poll(context)
    }
}
