//! Carrying out a plan, and keeping account of how far it got.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use canopen_codegen::commissioning::restore::order::{self, RestoreStep, Values};
use canopen_codegen::model::{Address, Entry};
use canopen_runtime::{AbortCode, Checkpoint, NmtCommand, NmtState};

use super::{RestorePlan, power};
use crate::{Error, Omission, Words, command_nmt, entry_name, nmt, read_value, write_value};

/// What a restore did to a node.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RestoreReport {
    /// The writes that the node confirmed, in order.
    pub written: Vec<RestoreStep>,
    /// A write that got no answer, and so may or may not have taken effect.
    pub unconfirmed: Option<RestoreStep>,
    /// The writes that the node refused or that were not tried.
    pub not_written: Vec<RestoreStep>,
    /// Whether the drive was disabled. It stays so.
    pub disabled: bool,
    /// Whether the node was commanded to Pre-operational from another or an unknown state, and not
    /// started again.
    pub left_pre_operational: bool,
    /// The [doubtful](crate::Omission::Doubtful) entries that do not hold the file's value, or
    /// cannot be read. Any of them may be a setting, so while there is one the restore is not
    /// complete.
    pub doubtful: Vec<Address>,
}

/// A restore that stopped part of the way. Nothing is stored.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct RestoreError {
    /// Why it stopped.
    pub cause: Error,
    /// What was and was not written.
    pub report: RestoreReport,
}

type Progress<'p> = &'p mut dyn FnMut(usize, usize) -> ControlFlow<()>;

impl RestorePlan<'_> {
    /// Makes the writes, then reads every setting back. Nothing is stored.
    ///
    /// `progress` is called before each write with the writes done and the total, and may stop the
    /// restore there. A node that was operational is so again after a success, unless a PDO
    /// changed: whoever talks to it may still use the old layout.
    ///
    /// A success is complete only if [`RestoreReport::doubtful`] is empty.
    ///
    /// # Errors
    /// If the drive is or becomes enabled, at the first write that fails, or if a setting does not
    /// read back.
    pub fn apply(
        &self,
        mut progress: impl FnMut(usize, usize) -> ControlFlow<()>,
    ) -> Result<RestoreReport, Box<RestoreError>> {
        let doubtful = self
            .omitted
            .iter()
            .filter(|(_, why)| *why == Omission::Doubtful);
        let mut report = RestoreReport {
            doubtful: doubtful.map(|&(at, _)| at).collect(),
            not_written: self.steps.clone(),
            ..RestoreReport::default()
        };
        match self.run(&mut report, &mut progress) {
            Ok(()) => Ok(report),
            Err(cause) => Err(Box::new(RestoreError { cause, report })),
        }
    }

    fn run(&self, report: &mut RestoreReport, progress: Progress<'_>) -> Result<(), Error> {
        if self.steps.is_empty() {
            return Ok(());
        }
        let (node, since) = (self.node, self.node.checkpoint());
        let enabled = self.axes_to_disable()?;
        power::make_way(node, enabled, self.may_disable, &mut report.disabled)?;
        let before = if self.pre_operational {
            nmt::state(node)?
        } else {
            None
        };
        if self.pre_operational && before != Some(NmtState::PreOperational) {
            report.left_pre_operational = true;
            node.nmt(NmtCommand::EnterPreOperational)?;
        }

        self.write(report, since, progress)?;
        let mut live = self.read_back()?;
        // A change of unit or mode can rewrite settings that had been right.
        let was_written = |at: &Address| report.written.iter().any(|step| step.address == *at);
        let differing = order::differences(&live, &self.wanted);
        if !differing.is_empty() && !differing.iter().any(was_written) {
            report.not_written = self.order(live)?;
            self.write(report, since, progress)?;
            live = self.read_back()?;
        }
        report.doubtful = self.still_doubtful()?;
        self.check_undisturbed(since)?;
        self.compare(&live)?;

        if before == Some(NmtState::Operational) && !order::changes_pdos(&report.written) {
            command_nmt(node, NmtCommand::Start)?;
            report.left_pre_operational = false;
        }
        Ok(())
    }

    /// Another master, or a setting itself, may enable the drive while it is half configured.
    fn check_undisturbed(&self, since: Checkpoint) -> Result<(), Error> {
        let powered = power::in_the_way(self.node, &self.axes, false)?;
        self.node.check(since)?;
        let node = self.node.id();
        let first = powered.first();
        first.map_or(Ok(()), |&(_, state)| Err(Error::Enabled { node, state }))
    }

    /// Moves the steps from `not_written` to `written`.
    fn write(
        &self,
        report: &mut RestoreReport,
        since: Checkpoint,
        progress: Progress<'_>,
    ) -> Result<(), Error> {
        let mut queue = VecDeque::from(std::mem::take(&mut report.not_written));
        let total = report.written.len() + queue.len();
        let mut put_off = Vec::new();
        let mut outcome = Ok(());
        while outcome.is_ok()
            && let Some(step) = queue.pop_front()
        {
            outcome = match progress(report.written.len(), total) {
                ControlFlow::Break(()) => Err(Error::Interrupted),
                ControlFlow::Continue(()) => self.check_undisturbed(since),
            };
            let Some(entry) = self
                .description
                .entry(step.address)
                .filter(|_| outcome.is_ok())
            else {
                report.not_written.push(step);
                continue;
            };
            match write_value(self.node, entry, &step.new) {
                Ok(()) => report.written.push(step),
                // A refused write did nothing, so it may be made again once the rest is in place.
                Err(error)
                    if depends_on_others(entry, &error)
                        && !step.interim
                        && !queue.is_empty()
                        && !put_off.contains(&step.address) =>
                {
                    put_off.push(step.address);
                    queue.push_back(step);
                }
                Err(error) => {
                    match error.abort_code() {
                        Some(_) => report.not_written.push(step),
                        None => report.unconfirmed = Some(step),
                    }
                    outcome = Err(error);
                }
            }
        }
        report.not_written.extend(queue);
        outcome
    }

    fn read_back(&self) -> Result<Values, Error> {
        let entries = self
            .wanted
            .keys()
            .filter_map(|&at| self.description.entry(at));
        entries
            .map(|entry| Ok((entry.address, read_value(self.node, entry)?)))
            .collect()
    }

    /// The writes may have changed a doubtful entry, to the file's value or away from it.
    fn still_doubtful(&self) -> Result<Vec<Address>, Error> {
        let mut differing = Vec::new();
        for (&at, saved) in &self.doubtful {
            let is_same = match self.description.entry(at).zip(saved.as_ref()) {
                Some((entry, saved)) => match read_value(self.node, entry) {
                    Ok(held) => held == *saved,
                    Err(error) => error.about_entry().map(|_| false)?,
                },
                // It is not read again, so what the plan found stands.
                None => !self.omitted.contains(&(at, Omission::Doubtful)),
            };
            differing.extend((!is_same).then_some(at));
        }
        Ok(differing)
    }

    fn compare(&self, live: &Values) -> Result<(), Error> {
        let problem = |at| {
            let entry = self.description.entry(at)?;
            let words = Words::new(self.description, entry);
            let (held, wanted) = (
                words.show(live.get(&at)?),
                words.show(self.wanted.get(&at)?),
            );
            let name = entry_name(self.description, entry);
            Some((at, format!("{name}: holds {held}, not {wanted}")))
        };
        let differing = order::differences(live, &self.wanted);
        let problems: Vec<_> = differing.into_iter().filter_map(problem).collect();
        if problems.is_empty() {
            return Ok(());
        }
        Err(Error::ReadBack {
            node: self.node.id(),
            problems,
        })
    }
}

/// Whether the refusal may be for another entry's value, as a minimum's is for the old maximum.
/// The communication objects have their order from the standard, and keep it.
fn depends_on_others(entry: &Entry, error: &Error) -> bool {
    let codes = [
        AbortCode::MAX_BELOW_MIN,
        AbortCode::INCOMPATIBLE_PARAMETER,
        AbortCode::INCOMPATIBLE_INTERNAL,
        AbortCode::INVALID_VALUE,
        AbortCode::VALUE_TOO_HIGH,
        AbortCode::VALUE_TOO_LOW,
    ];
    entry.address.index >= 0x2000 && error.abort_code().is_some_and(|code| codes.contains(&code))
}
