//! What a restore would do, found out by reading only.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};

use canopen_codegen::commissioning::restore::cob_id;
use canopen_codegen::commissioning::restore::order::{self, RestoreStep, Values, changes_pdos};
use canopen_codegen::commissioning::settings::{Omission, Roles};
use canopen_codegen::model::{Address, Description, Entry, Value, Writable};
use canopen_runtime::{Node, cia402::State};

use super::pdo_check::Outcome;
use super::{identity, power};
use crate::{Error, Words, entry_name, read_value};

/// What a restore may do beyond the safe default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RestoreOptions {
    /// Entries to write although they are [doubtful](Omission::Doubtful) or a
    /// [calibration](Omission::Calibration), or a COB-ID that another node may use too, or a PDO's
    /// value that CiA 301 forbids. Commands and set-points cannot be included.
    pub include: BTreeSet<Address>,
    /// Entries to leave alone.
    pub skip: BTreeSet<Address>,
    /// Whether to go on when the node is another device than the file was made from.
    pub ignore_identity: bool,
    /// Whether an enabled drive may be stopped and disabled. Its load may then move.
    pub disable: bool,
}

/// The writes that would give a node the settings of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RestorePlan<'a> {
    /// The writes, in order.
    pub steps: Vec<RestoreStep>,
    /// How many of the file's settings the node has already.
    pub unchanged: usize,
    /// Values in the file that are not written, though the node may hold another.
    pub omitted: Vec<(Address, Omission)>,
    /// The file's entries whose role is a guess, since neither the description nor a standard gives
    /// it. Each was taken for a setting, or else is [doubtful](Omission::Doubtful).
    pub guessed: BTreeSet<Address>,
    /// Settings of the description for which the file has no value.
    pub not_in_file: Vec<Address>,
    /// Whether the node's identity or name shows it to be the file's kind of device.
    pub identified: bool,
    /// The state of a drive that would have to be disabled first.
    pub must_disable: Option<State>,
    /// Whether the node must be in Pre-operational meanwhile.
    pub pre_operational: bool,
    pub(super) node: &'a Node,
    pub(super) description: &'a Description,
    pub(super) wanted: Values,
    /// The file's values of the doubtful entries, where this node could hold them.
    pub(super) doubtful: BTreeMap<Address, Option<Value>>,
    /// The vendor's objects whose count is a setting.
    counted: BTreeSet<u16>,
    pub(super) may_disable: bool,
    pub(super) axes: Vec<u16>,
}

impl<'a> RestorePlan<'a> {
    /// Holds the configured values of `file` against `node`, and calls `progress` with the entries
    /// done and the total. `description` says what the entries are, and may be the file itself.
    ///
    /// COB-IDs that follow from the file's node id are moved to this node's.
    ///
    /// # Errors
    /// If the node is another device, does not answer, or cannot take one of the values.
    pub fn new(
        node: &'a Node,
        description: &'a Description,
        file: &Description,
        options: &RestoreOptions,
        mut progress: impl FnMut(usize, usize),
    ) -> Result<Self, Error> {
        let (roles, own_roles) = (Roles::of(description), LazyCell::new(|| Roles::of(file)));
        let mut plan = Self {
            steps: Vec::new(),
            unchanged: 0,
            omitted: Vec::new(),
            guessed: BTreeSet::new(),
            not_in_file: Vec::new(),
            identified: !options.ignore_identity && identity::check(node, description, file)?,
            must_disable: None,
            pre_operational: false,
            node,
            description,
            wanted: Values::new(),
            doubtful: BTreeMap::new(),
            counted: roles.counted(description),
            may_disable: options.disable,
            axes: Vec::new(),
        };
        let (mut live, mut problems) = (Values::new(), Vec::new());
        let total = file.entries().count();
        for (done, saved) in file.entries().enumerate() {
            progress(done, total);
            let known = description.entry(saved.address);
            let roles = known.map_or_else(|| &*own_roles, |_| &roles);
            if let Some(why) = plan.consider(file, saved, roles, options, &mut live)? {
                problems.push((saved.address, format!("{}: {why}", entry_name(file, saved))));
            }
        }
        plan.refuse(problems)?;
        plan.not_in_file = (description.entries().map(|entry| entry.address))
            .filter(|&at| roles.may_be_setting(at))
            .filter(|&at| {
                file.entry(at)
                    .is_none_or(|saved| saved.configured.is_none())
            })
            .collect();
        plan.unchanged = plan.wanted.len() - order::differences(&live, &plan.wanted).len();
        plan.steps = plan.order(live)?;
        plan.refuse(plan.forbidden(options)?)?;
        plan.pre_operational = changes_pdos(&plan.steps) || plan.needs(Writable::PreOperational);
        if !plan.steps.is_empty() {
            plan.axes = power::axes(node, description)?;
        }
        plan.must_disable = plan.axes_to_disable()?.first().map(|&(_, state)| state);
        Ok(plan)
    }

    fn refuse(&self, problems: Vec<(Address, String)>) -> Result<(), Error> {
        if problems.is_empty() {
            return Ok(());
        }
        let node = self.node.id();
        Err(Error::Unfit { node, problems })
    }

    /// The steps that a device must refuse, each with the reason.
    fn forbidden(&self, options: &RestoreOptions) -> Result<Vec<(Address, String)>, Error> {
        let outcome = Outcome {
            node: self.node,
            description: self.description,
            wanted: &self.wanted,
        };
        let mut problems = Vec::new();
        for step in &self.steps {
            if !options.include.contains(&step.address)
                && let Some(entry) = self.description.entry(step.address)
                && let Some(why) = outcome.fault(step)?
            {
                let name = entry_name(self.description, entry);
                problems.push((step.address, format!("{name}: {why}")));
            }
        }
        Ok(problems)
    }

    /// Takes one value of the file in, or tells why the node cannot have it.
    fn consider(
        &mut self,
        file: &Description,
        saved: &Entry,
        roles: &Roles,
        options: &RestoreOptions,
        live: &mut Values,
    ) -> Result<Option<String>, Error> {
        let (address, description) = (saved.address, self.description);
        let Some(configured) = &saved.configured else {
            return Ok(None);
        };
        let known = description.entry(address);
        let entry = known.unwrap_or(saved);
        let omitted = match options.skip.contains(&address) {
            true => Some(Omission::Skipped),
            false => roles.omission_of(description, saved, configured),
        };
        let included = |why: &Omission| why.can_be_included() && options.include.contains(&address);
        let value = cob_id::on_node(description, file, entry, configured, self.node.id().get());
        if roles.guess(address).is_some() && omitted != Some(Omission::Skipped) {
            self.guessed.insert(address);
        }
        if let Some(why) = omitted.filter(|why| !included(why)) {
            let comparable = why.is_recorded() && !entry.refuse_scan;
            let held = comparable
                .then(|| read_value(self.node, entry).ok())
                .flatten();
            // Each node having its own id in the entry bears the guess out.
            let holds = |value: Option<&Value>, id: Option<u8>| {
                id.is_some_and(|id| value.map(|v| v.resolve(id)) == Some(Value::Integer(id.into())))
            };
            let is_node_id = why == Omission::Doubtful
                && roles.may_be_node_id(address)
                && holds(Some(configured), file.commissioning.node_id)
                && holds(held.as_ref(), Some(self.node.id().get()));
            let why = if is_node_id { Omission::NodeId } else { why };
            if why != Omission::NoSetting && (held.is_none() || held != value) {
                self.omitted.push((address, why));
            }
            if why == Omission::Doubtful {
                self.doubtful.insert(address, value.filter(|_| comparable));
            }
            return Ok(None);
        }
        if known.is_none() {
            return Ok(Some(format!(
                "the description of {} has no such entry",
                description.name
            )));
        }
        let Some(value) = value.filter(|_| saved.data_type.is_real() == entry.data_type.is_real())
        else {
            return Ok(Some(format!(
                "{configured} is no value of {}",
                entry.data_type
            )));
        };
        let held = match read_value(self.node, entry) {
            Ok(held) => held,
            Err(error) => return error.about_entry().map(Some),
        };
        // A vendor's limits are advice, and the file's value came from a device.
        if held != value
            && let Err(refusal) = Words::new(description, entry).check_enforced(&value)
        {
            return Ok(Some(refusal.to_string()));
        }
        let (from, to) = (file.commissioning.node_id, self.node.id().get());
        let confirmed = held == value || options.include.contains(&address);
        if let Some(doubt) = cob_id::doubt(entry, configured, from, to).filter(|_| !confirmed) {
            return Ok(Some(doubt));
        }
        live.insert(address, held);
        self.wanted.insert(address, value);
        Ok(None)
    }

    /// The steps from `live`, with the entries that must make way even if the file lacks them.
    pub(super) fn order(&self, mut live: Values) -> Result<Vec<RestoreStep>, Error> {
        let changed = order::differences(&live, &self.wanted);
        let lists = order::lists(self.description, &self.counted, &changed);
        for (address, _) in changed.iter().flat_map(|&at| order::guards(at, &lists)) {
            let entry = self.description.entry(address);
            if let Some(entry) = entry.filter(|entry| entry.access.is_writable())
                && !live.contains_key(&address)
            {
                match read_value(self.node, entry) {
                    Err(error) if error.is_absent() => {}
                    held => drop(live.insert(address, held?)),
                }
            }
        }
        Ok(order::steps(self.description, &live, &self.wanted, &lists))
    }

    fn needs(&self, condition: Writable) -> bool {
        let mut entries = self
            .steps
            .iter()
            .filter_map(|step| self.description.entry(step.address));
        entries.any(|entry| entry.writable == condition)
    }

    /// A new gain, polarity or mapping can make a powered axis jump, so any write needs it off.
    pub(super) fn axes_to_disable(&self) -> Result<Vec<(u16, State)>, Error> {
        let fully = self.needs(Writable::SwitchOnDisabled);
        power::in_the_way(self.node, &self.axes, fully)
    }
}
