//! The blocking front end: each call waits for its twin in [`asynch`](crate::asynch).

/// Declares methods that pass their arguments on to the method of the same name of `self.inner`,
/// which is an `asynch::$twin`.
///
/// After `wait`, that method is `async` and is run by `self.host().block_on`; after `call` it is
/// plain. Generic parameters go in square brackets, and must follow from the arguments or result.
macro_rules! forward {
    (wait $twin:ident: $($methods:tt)*) => { forward!(@each [wait] $twin: $($methods)*); };
    (call $twin:ident: $($methods:tt)*) => { forward!(@each [call] $twin: $($methods)*); };
    (@each $how:tt $twin:ident: $(
        $(#[$meta:meta])*
        fn $name:ident $([$($generics:tt)*])? (& $($self:ident)+ $(, $arg:ident: $type:ty)*) $(-> $result:ty)?;
    )*) => {$(
        $(#[$meta])*
        #[doc = concat!(
            "\nSee [`asynch::", stringify!($twin), "::", stringify!($name), "`](crate::asynch::",
            stringify!($twin), "::", stringify!($name), ")."
        )]
        pub fn $name $(<$($generics)*>)? (& $($self)+ $(, $arg: $type)*) $(-> $result)? {
            forward!(@body $how [$($self)+] $name($($arg),*))
        }
    )*};
    (@body $how:tt [mut $self:ident] $($call:tt)*) => { forward!(@body $how [$self] $($call)*) };
    (@body [call] [$self:ident] $($call:tt)*) => { $self.inner.$($call)* };
    (@body [wait] [$self:ident] $($call:tt)*) => { $self.host().clone().block_on($self.inner.$($call)*) };
}

mod lss;
mod network;
mod node;
mod streams;

pub use lss::Lss;
pub use network::Network;
pub use node::Node;
pub use streams::{Events, Subscription, Tap};
