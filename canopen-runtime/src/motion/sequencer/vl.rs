//! Running at a velocity, in pv or else in vl.

use core::future::poll_fn;
use core::pin::pin;
use core::task::Poll;

use super::Sequencer;
use crate::cia402::Mode;
use crate::host::Host;
use crate::motion::error::{Cause, Outcome};
use crate::motion::modes::vl::Run;
use crate::motion::units::Wording;
use crate::motion::units::quantities::Profile;
use crate::typed::Device;

/// Whether an axis of `D` may have vl. Without bindings, only the node's description tells.
const fn may_have_vl<D: Device>() -> bool {
    let mut axes = D::INFO.axes;
    let mut found = axes.is_empty();
    while let [axis, later @ ..] = axes {
        let mut modes = axis.modes;
        while let [mode, others @ ..] = modes {
            found |= matches!(mode, Mode::Velocity);
            modes = others;
        }
        axes = later;
    }
    found
}

impl<H: Host> Sequencer<H> {
    pub async fn start_run<D: Device>(&mut self, profile: Profile) -> Outcome {
        if !(const { may_have_vl::<D>() } && self.runs_in_vl()) {
            return self.start_velocity(profile).await;
        }
        let mut run = pin!(self.start_vl(profile));
        // An `await` would link the code even where it is never reached.
        poll_fn(|context| match const { may_have_vl::<D>() } {
            true => run.as_mut().poll(context),
            false => Poll::Ready(Err(Cause::NoMode(Mode::Velocity))),
        })
        .await
    }

    fn runs_in_vl(&self) -> bool {
        let drive = self.drive();
        drive.supports(Mode::Velocity)
            && (!drive.supports(Mode::ProfileVelocity) || self.axis.mode() == Some(Mode::Velocity))
    }

    async fn start_vl(&mut self, profile: Profile) -> Outcome {
        self.plan(Mode::Velocity).await?;
        self.note(Wording::of_profile(profile));
        let ramp = {
            let run = Run::plan(self.drive(), profile).await?;
            self.check_ready().await?;
            let loaded = run.load(&mut self.axis.drive).await;
            self.or_halt(loaded).await?
        };
        self.start_ramp(ramp).await
    }
}
