//! What can go wrong between the program and the wire.

/// A fault of the bus or its adapter, as opposed to one of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum BusError {
    /// The frame was not taken, and may be offered again.
    #[error(
        "the transmit queue is full: either frames are sent faster than the bus carries them, or \
         no node acknowledges them (check power, wiring, termination and bit rate)"
    )]
    QueueFull,
    /// The controller left the bus after too many errors.
    #[error(
        "the controller is bus-off: check bit rate, wiring and termination, then restart it \
         (SocketCAN: `sudo ip link set can0 type can restart`, with your interface's name; another adapter: open the bus again)"
    )]
    BusOff,
    /// The interface is switched off.
    #[error(
        "the interface is down: bring it up with `sudo ip link set can0 up type can bitrate \
         500000`, with your interface's name and bit rate"
    )]
    Down,
    /// The adapter or the connection to it is gone for good.
    #[error(
        "the adapter was unplugged or closed the connection: reconnect it and open the bus again"
    )]
    Disconnected,
    /// The controller saw an error on the wire, and carries on.
    #[error("the controller reported an error frame: if it recurs, check bit rate and termination")]
    ErrorFrame,
    /// Received frames were lost before they could be read.
    #[error("received frames were lost: the receiver overran")]
    Overrun,
    /// The adapter refused a frame, which did not go out.
    #[error(
        "the adapter refused a frame, which did not go out: its channel is closed, or its queue is \
         full because no node acknowledges (check power, wiring, termination and bit rate)"
    )]
    Refused,
    /// The adapter sent something that is not a frame.
    #[error("the adapter sent a damaged line: check the serial baud rate")]
    Garbled,
    /// The adapter of a machine is gone. It is opened again once it is back.
    #[error("the adapter was unplugged or closed the connection: reconnect it")]
    Unplugged,
}

impl BusError {
    /// Whether nothing can be sent or received for now. Such an error fails the calls that are
    /// waiting, as a refused frame does; the others are only counted and reported as events.
    pub const fn is_outage(self) -> bool {
        matches!(
            self,
            Self::BusOff | Self::Down | Self::Disconnected | Self::Unplugged
        )
    }
}
