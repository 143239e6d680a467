//! What generated code says about a machine, and the two kinds of handles that it can have.

use core::fmt::Debug;

use canopen_core::machine::Plan;

use super::image::{Reader, Writer};
use super::state::Core;
use crate::host::{Host, StdHost};
use crate::{Device, Error, services};

/// The names and types of one machine. Only generated code implements it.
pub trait Layout {
    /// A struct for each node with inputs.
    type Inputs: Debug;
    /// A struct for each node with outputs.
    type Outputs: Debug;
    /// A `bool` for each node.
    type InService: Debug;
    /// A handle for each axis.
    type Axes<K: Handles>;
    /// A handle for each node.
    type Nodes<K: Handles>;

    #[doc(hidden)]
    const PLAN: &'static Plan;

    #[doc(hidden)]
    fn inputs(image: &Reader<'_>) -> Self::Inputs;

    #[doc(hidden)]
    fn outputs(image: &Reader<'_>) -> Self::Outputs;

    #[doc(hidden)]
    fn in_service(image: &Reader<'_>) -> Self::InService;

    #[doc(hidden)]
    fn write(outputs: &Self::Outputs, image: &mut Writer<'_>);

    #[doc(hidden)]
    fn axes<K: Handles>(handles: &K) -> Self::Axes<K>;

    #[doc(hidden)]
    fn nodes<K: Handles>(handles: &K) -> Result<Self::Nodes<K>, Error>;

    /// Runs `body` beside the machine's tasks, for a host that has no thread to give them.
    #[doc(hidden)]
    fn beside<H: Host, F: Future>(
        tasks: super::tasks::Tasks<H>,
        body: F,
    ) -> impl Future<Output = F::Output>;
}

/// Whether a machine's calls block or are futures: [`Blocking`] or [`Async`].
pub trait Handles: Sized {
    /// What runs its network.
    type Host: Host;
    /// An axis of a drive `D`.
    type Axis<D>;
    /// A node that is a `D`.
    type Node<D>;

    #[doc(hidden)]
    fn new(core: Core<Self::Host>) -> Self;

    #[doc(hidden)]
    fn core(&self) -> &Core<Self::Host>;

    #[doc(hidden)]
    fn axis<D>(&self, node: usize, axis: usize) -> Self::Axis<D>;

    #[doc(hidden)]
    fn node<D: Device>(&self, node: usize) -> Result<Self::Node<D>, Error>;
}

/// The handles of a machine whose calls are futures.
pub struct Async<H: Host = StdHost>(Core<H>);

/// The handles of a machine whose calls block. They need `std`.
pub struct Blocking(#[cfg(feature = "std")] Async);

impl<H: Host> Handles for Async<H> {
    type Host = H;
    type Axis<D> = super::axis::asynch::Axis<D, H>;
    type Node<D> = services::Node<D, H>;

    fn new(core: Core<H>) -> Self {
        Self(core)
    }

    fn core(&self) -> &Core<H> {
        &self.0
    }

    fn axis<D>(&self, node: usize, axis: usize) -> Self::Axis<D> {
        let (core, plan) = (&self.0, &self.0.plan.nodes[node].axes[axis]);
        Self::Axis::new(
            core.axis(node, axis),
            plan,
            core.view(|view| view.nodes[node].id),
        )
    }

    fn node<D: Device>(&self, node: usize) -> Result<Self::Node<D>, Error> {
        Ok(self.0.network.node(self.0.plan.nodes[node].id)?.assume())
    }
}

#[cfg(feature = "std")]
impl Handles for Blocking {
    type Host = StdHost;
    type Axis<D> = super::axis::Axis<D>;
    type Node<D> = crate::Node<D>;

    fn new(core: Core<StdHost>) -> Self {
        Self(Async(core))
    }

    fn core(&self) -> &Core<StdHost> {
        self.0.core()
    }

    fn axis<D>(&self, node: usize, axis: usize) -> Self::Axis<D> {
        self.0.axis(node, axis).into()
    }

    fn node<D: Device>(&self, node: usize) -> Result<Self::Node<D>, Error> {
        self.0.node(node).map(Into::into)
    }
}

/// Declares the module that `canopen_codegen::Builder::machine` generated in `build.rs`.
///
/// `include_machine!(cell)` gives `pub mod cell`, for the file that says `machine: cell`.
/// Attributes and a visibility may come first.
#[macro_export]
macro_rules! include_machine {
    ($(#[$attribute:meta])* $module:ident) => {
        $crate::include_machine!($(#[$attribute])* pub $module);
    };
    ($(#[$attribute:meta])* $visibility:vis $module:ident) => {
        $crate::include_generated!(
            "The nodes, signals and axes of one machine, generated from its file.",
            "include_machine! needs a build.rs that calls canopen_codegen::Builder::machine",
            $(#[$attribute])* $visibility $module
        );
    };
}
