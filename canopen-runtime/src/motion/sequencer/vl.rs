//! Running at a velocity, in pv or else in vl.

use super::Sequencer;
use crate::cia402::Mode;
use crate::host::Host;
use crate::linked::{self, if_linked};
use crate::motion::error::Outcome;
use crate::motion::modes::vl::Run;
use crate::motion::units::Wording;
use crate::motion::units::quantities::Profile;

impl<H: Host> Sequencer<H> {
    pub async fn start_run(&mut self, profile: Profile) -> Outcome {
        match linked::vl() && self.runs_in_vl() {
            true => if_linked!(vl, self.start_vl(profile)),
            false => self.start_velocity(profile).await,
        }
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
