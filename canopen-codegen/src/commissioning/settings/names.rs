//! What an entry's name says of it.

use heck::ToSnakeCase;

use super::vocabulary::{self as words, Words};

/// What a name suggests, the most telling first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cue {
    NodeId,
    BitRate,
    /// A serial number or a calibration.
    Unit,
    Command,
    /// A target, an output or a live value.
    SetPoint,
    Parameter,
    /// A parameter of an output or a target, or that itself: `Polarity of the outputs`.
    Mixed,
    /// A parameter, or what a master feeds into a control loop: `Torque feed-forward`.
    Fed,
    /// It may be an action, a target or a live value.
    Active,
    /// Only a quantity or a mode, such as `Motor speed`.
    Bare,
    /// A group of parameters, such as `Brake parameters`.
    Collection,
    /// A word that parameters often have.
    Hint,
    /// Words that say nothing here.
    Plain,
    /// No words at all, such as `P0.23`, or only those of a place, such as `Channel 1`.
    Blank,
}

impl Cue {
    /// Whether nothing else about the entry can make it a setting.
    pub(super) fn bars(self) -> bool {
        use Cue::{BitRate, Command, NodeId, SetPoint, Unit};
        matches!(self, NodeId | BitRate | Unit | Command | SetPoint)
    }
}

pub(super) fn cue(name: &str) -> Cue {
    let snake = without_remarks(name).to_snake_case();
    let all: Vec<_> = (snake.split(|c: char| !c.is_alphabetic()))
        .filter(|word| !word.is_empty())
        .collect();
    let joined = all.concat();
    let has = |list: &Words| all.iter().any(|word| list.has(word));
    let says = |phrases: &Words| phrases.is_in(&joined);
    let starts = |list: &Words| all.first().is_some_and(|word| list.has(word));
    let mut telling = all.iter().filter(|word| word.len() > 1);
    let telling_words = telling.clone().count();
    let last = telling.clone().next_back();
    let head = telling.rfind(|word| !words::FILLER.has(word));
    let ends = |list: &Words| head.is_some_and(|word| list.has(word));
    let is_adc_offset = all.contains(&"adc") && all.contains(&"offset");
    let is_choice = has(&words::CHOICE);
    let sets = all.windows(3).any(|three| {
        matches!(three, [before, "set", after] if !words::SET_OF.has(before) && *after != "point")
    });
    let is_code = |word: &&str| word.len() == 1 || words::PLACES.has(word);

    let is_switch = |word: &&str| words::SWITCH.has(word);
    let switches_device = all.iter().any(is_switch)
        && (all.iter()).all(|word| is_switch(word) || is_code(word) || words::DEVICE.has(word));
    let is_homing_rate = all.contains(&"homing") && ends(&words::RATE);
    let parameter = match ends(&words::FED_HEAD) && !has(&words::ORIGIN) && !is_choice {
        true => Cue::Fed,
        false => Cue::Parameter,
    };

    match () {
        () if all.iter().all(is_code) || joined == "actualvalue" => Cue::Blank,
        () if says(&words::NODE_ID_PHRASES) => Cue::NodeId,
        () if says(&words::BIT_RATE_PHRASES) => Cue::BitRate,
        () if says(&words::UNIT_PHRASES) || is_adc_offset => Cue::Unit,
        () if says(&words::COMMAND_PHRASES) || has(&words::COMMAND) => Cue::Command,
        () if starts(&words::VERB) || ends(&words::COMMAND_HEAD) && !is_choice => Cue::Command,
        () if has(&words::INNER_VERB) && !ends(&words::DECISIVE) || sets => Cue::Command,
        () if says(&words::LIVE_PHRASES) => Cue::SetPoint,
        () if matches!(all[..], [only] if words::CALENDAR.has(only)) => Cue::SetPoint,
        () if ends(&words::SET_POINT_HEAD) && !is_choice => Cue::SetPoint,
        () if switches_device => Cue::Active,
        () if has(&words::DECISIVE) && ends(&words::ACTIVE) => Cue::Mixed,
        () if has(&words::DECISIVE) => parameter,
        () if has(&words::ACTIVE) || says(&words::ACTIVE_PHRASES) => Cue::Active,
        () if matches!(all[..], ["select" | "start", ..])
            || matches!(last, Some(&("start" | "run"))) =>
        {
            Cue::Active
        }
        () if has(&words::PARAMETER) || says(&words::PARAMETER_PHRASES) => parameter,
        () if is_homing_rate => Cue::Parameter,
        () if all.contains(&"start") => Cue::Active,
        // The gains of a controller, as in `Velocity P`.
        () if matches!(
            all[..],
            [.., "position" | "speed" | "torque" | "velocity", "p" | "i"]
        ) =>
        {
            Cue::Parameter
        }
        () if ends(&words::STEERING_HEAD) => Cue::Active,
        () if last.is_some_and(|word| words::ACTIVE_HEAD.has(word)) => Cue::Active,
        () if has(&words::COLLECTION) => Cue::Collection,
        () if all.iter().all(|w| is_code(w) || words::BARE.has(w)) => Cue::Bare,
        // `Spindle enable` may switch a part as well as allow a function.
        () if telling_words <= 2 && all.iter().any(is_switch) => Cue::Bare,
        () if has(&words::HINT) => Cue::Hint,
        () => Cue::Plain,
    }
}

/// The name without what it has in brackets, which is a unit or an explanation.
fn without_remarks(name: &str) -> String {
    let mut depth = 0_usize;
    let outside = name.chars().filter(|c| {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0
    });
    outside.collect()
}

#[cfg(test)]
mod tests {
    use super::{Cue, cue};

    #[test]
    fn names_of_actions_targets_and_bus_settings_raise_doubt() {
        let doubtful = "Enter Boot Mode; Node_ID; EuCanBitRate; ErrReset; Store_Motor_Data; \
            Set Actual Position; Outputs1...8; Macro command; Enable; Password Key; Clear time; \
            Target current; Output current; Eu_SetPoint; Start autotuning; Motor enable; \
            Device Control; Velocity reference value; Write content to register; Digital Out (8b); \
            Torque limit command; Power stage enable; Wanted state; Target acceleration; \
            Cfg clear faults; Clock: set time; External feed-forward speed; Logic outputs; \
            Reference.startRun2; Homing.startSearch; Minute; Scope result 2; Position feedback value";
        for name in doubtful.split("; ") {
            let cue = cue(name);
            assert!(
                cue.bars() || matches!(cue, Cue::Active | Cue::Bare),
                "{name}"
            );
        }
    }

    #[test]
    fn a_word_of_a_parameter_outweighs_what_it_is_a_parameter_of() {
        let harmless = "Velocity Kp; Torque_P; Digital Output Polarity; Trigger time; Maximum current; \
            Enable drive delay time; Profile start velocity 1; \
            Output current limit; usBrakeDelayMs; Stromgrenze; Fault mask (set a bit to ignore)";
        for name in harmless.split("; ") {
            assert_eq!(cue(name), Cue::Parameter, "{name}");
        }
        assert_eq!(cue("Source of the speed demand"), Cue::Mixed);
    }

    #[test]
    fn a_number_is_no_name() {
        for name in ["P0.23", "Pr 4.01", "Parameter 7", "Channel_00", ""] {
            assert_eq!(cue(name), Cue::Blank, "{name}");
        }
    }
}
