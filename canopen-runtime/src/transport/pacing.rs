//! How fast an adapter may be given frames.

/// How a network keeps an adapter's queue short. A queue that fills delays stops and SYNC, lets
/// timeouts run before a request is on the bus, and on some adapters loses frames in silence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pacing {
    /// Frames are handed over until the adapter says that it is full. Its queue must be short.
    #[default]
    None,
    /// Frames are handed over as fast as a bus with this many bit/s carries them.
    BitRate(u32),
    /// The bit rate is not known. The network takes it to be 10 kbit/s, and speeds up as far as the
    /// answers of the nodes prove the bus to be faster.
    Measured,
}
