//! What a device can do and how it departs from the standard, a sentence to a fact.

use super::{
    assignments,
    page::{cell, joined, text},
};
use crate::model::{
    Activation, Description, Direction, ErrorHistory, Mode, Procedure, Quirk, Remapping,
    Resolution, Units, runs,
};

pub(super) fn communication(description: &Description) -> Vec<String> {
    let own = &description.communication;
    let pdo = &own.pdo;
    let rates = joined(own.bit_rates.iter().map(u32::to_string), ", ");
    let say = |holds: bool, sentence: &str| holds.then(|| sentence.to_owned());
    let facts = [
        (!rates.is_empty()).then(|| format!("Bit rates: {rates} kbit/s.")),
        say(own.lss, "It is an LSS slave."),
        say(own.sdo_block == Some(true), "It has SDO block transfer."),
        say(
            own.sdo_block == Some(false),
            "It has no SDO block transfer.",
        ),
        say(
            own.error_history == ErrorHistory::VendorNumbers,
            "1003h holds the vendor's error numbers, not emergency codes.",
        ),
        (pdo.max_entries).map(|count| format!("A PDO takes at most {count} entries.")),
        (pdo.granularity).map(|bits| format!("PDOs are mapped in steps of {bits} bit.")),
        say(
            pdo.no_rtr_bit_required,
            "Bit 30 of a PDO's COB-ID must be set.",
        ),
        (pdo.transmission_types.as_ref())
            .map(|types| format!("Transmission types: {}.", runs(types, " to ").join(", "))),
        (pdo.inhibit_time_unit_us).map(|unit| format!("The inhibit time counts in {unit} µs.")),
        say(
            pdo.remapping == Remapping::PreOperational,
            "PDO mappings change only in Pre-operational.",
        ),
        say(pdo.remapping == Remapping::Fixed, "PDO mappings are fixed."),
        (own.store.as_ref()).map(|how| format!("To store parameters, {}.", steps(how))),
        (own.restore.as_ref()).map(|how| format!("To restore the defaults, {}.", steps(how))),
        own.node_id.as_ref().map(|how| {
            let then = activate(&how.store, how.activation, &how.note);
            format!("To change the node id, write it to {}, {then}", how.entry)
        }),
        own.bit_rate.as_ref().map(|how| {
            let codes = how.codes.iter();
            let codes = codes.map(|(rate, code)| format!("{code} for {rate} kbit/s"));
            let (entry, codes) = (how.entry, joined(codes, ", "));
            let then = activate(&how.store, how.activation, &how.note);
            format!("To change the bit rate, write its code ({codes}) to {entry}, {then}")
        }),
    ];
    facts.into_iter().flatten().collect()
}

fn steps(procedure: &Procedure) -> String {
    let confirm = procedure.confirm.as_ref();
    let confirm = confirm.map(|done| format!(" and wait for {}", assignments([done])));
    let timeout = procedure.timeout_ms.map(|ms| format!(" (up to {ms} ms)"));
    let writes = assignments(&procedure.writes);
    format!("write {writes}{}{}", cell(confirm), cell(timeout))
}

fn activate(store: &Option<Procedure>, activation: Activation, note: &Option<String>) -> String {
    let store = store.as_ref().map_or("store the parameters".into(), steps);
    let restart = match activation {
        Activation::ResetNode => "reset the node",
        Activation::PowerCycle => "switch it off and on",
    };
    joined([format!("{store}, then {restart}."), text(note)], " ")
}

pub(super) fn drive(description: &Description) -> Vec<String> {
    let Some(drive) = &description.drive else {
        return Vec::new();
    };
    let modes = drive.modes.as_ref().map(|modes| {
        let names = modes.iter().map(|&own| mode(own).into());
        format!("Modes: {}.", listed(names.collect()))
    });
    let methods = drive.homing_methods.as_ref();
    let methods = methods.map(|all| format!("Homing methods: {}.", listed(runs(all, " to "))));
    let to_block = drive.homing_to_block.iter().map(|(method, travel)| {
        let way = match travel {
            Direction::Positive => "positive",
            Direction::Negative => "negative",
        };
        format!("Homing method {method} runs against a stop in the {way} direction.")
    });
    let oddities = [
        (drive.electronic_axle).map(|mode| format!("In mode {mode} it follows pulse inputs.")),
        drive.position_window.map(|(window, time)| {
            format!("\"Target reached\" goes by {window} and {time}, and needs both above 0.")
        }),
        drive.limit_switches_off.as_ref().map(|off| {
            let off = assignments([off]);
            format!("An unwired limit input reads as tripped; {off} switches both off.")
        }),
        (drive.homing_required)
            .map(|at| format!("While {at} is not 0, it positions only after homing.")),
        (drive.velocity_ramp_time)
            .map(|at| format!("The pv ramp is {at}, in milliseconds from rest to 607Fh.")),
        (drive.homing_ramp_time)
            .map(|at| format!("Homing brakes by {at}, in milliseconds from 607Fh to rest.")),
        (drive.velocity_rpdo)
            .map(|n| format!("A new pv velocity acts at once only through RPDO {n}.")),
    ];
    (modes.into_iter().chain(methods).chain(to_block))
        .chain(drive.units.iter().flat_map(units))
        .chain(oddities.into_iter().flatten())
        .chain(drive.quirks.iter().map(|&own| quirk(own).into()))
        .collect()
}

fn listed(items: Vec<String>) -> String {
    match items.is_empty() {
        true => "none".into(),
        false => items.join(", "),
    }
}

fn units(units: &Units) -> Vec<String> {
    let rate = |counts: Option<f64>, per: &str, rotary: &str| {
        counts.map_or(format!("1 {rotary}"), |n| {
            format!("{n} position counts/{per}")
        })
    };
    let velocity = rate(units.velocity_in_counts, "s", "rpm");
    let acceleration = rate(units.acceleration_in_counts, "s²", "rpm/s");
    let condition = units.rates_require.as_ref();
    let condition = cell(condition.map(|rule| format!(", while {}", assignments([rule]))));
    let sources = units.counts_per_revolution.iter().map(|own| match own {
        Resolution::Fixed(counts) => counts.to_string(),
        Resolution::Entry(at) => at.to_string(),
        Resolution::Microsteps {
            full_steps,
            exponent,
        } => format!("{full_steps} times 2 to the power of {exponent}"),
        Resolution::FactorGroup => "the factor group".into(),
    });
    let sources = joined(sources, ", or if that is 0, ");
    let facts = [
        (units.mm_per_count).map(|mm| format!("One count of position is {mm} mm.")),
        (!sources.is_empty()).then(|| format!("Counts in a revolution: {sources}.")),
        Some(format!(
            "One count of velocity is {velocity} and one of acceleration {acceleration}{condition}."
        )),
    ];
    facts.into_iter().flatten().collect()
}

fn mode(mode: Mode) -> &'static str {
    match mode {
        Mode::ProfilePosition => "profile position (pp)",
        Mode::Velocity => "velocity (vl)",
        Mode::ProfileVelocity => "profile velocity (pv)",
        Mode::ProfileTorque => "profile torque (pt)",
        Mode::Homing => "homing (hm)",
        Mode::InterpolatedPosition => "interpolated position (ip)",
        Mode::CyclicPosition => "cyclic synchronous position (csp)",
        Mode::CyclicVelocity => "cyclic synchronous velocity (csv)",
        Mode::CyclicTorque => "cyclic synchronous torque (cst)",
    }
}

fn quirk(quirk: Quirk) -> &'static str {
    match quirk {
        Quirk::NoModeRewrite => "It refuses a write of the active mode to 6060h.",
        Quirk::NoChangeImmediately => "It ignores \"change set immediately\".",
        Quirk::QueueOverwrites => "A new set-point replaces one that waits.",
        Quirk::HaltDropsSetPoint => "After a halt in pp it needs a new set-point to go on.",
        Quirk::SymmetricVelocityRamp => "In pv it ramps both ways with 6083h.",
        Quirk::NoHaltInHoming => "It ignores the halt bit in hm.",
        Quirk::NoHomingErrorBit => "A homing that stopped shows as bit 10 without bit 12.",
        Quirk::TargetWriteEndsHoming => "An SDO write to 607Ah ends a homing as a success.",
        Quirk::NmtStopFaults => "It faults on NMT stop while enabled.",
        Quirk::SoftwareLimitsNeedHoming => "The software limits hold only after homing.",
        Quirk::NoSoftwareLimitsInVelocity => "The software limits do not hold in pv.",
    }
}
