//! Why the keys that no part of the import reads are left out.

use super::findings::Findings;
use super::section::Section;

/// Keys that make the original do something to a node, and what is lost with each.
const ACTIONS: [(&str, &str); 4] = [
    (
        "restore_configuration",
        "a boot does not restore the node's defaults first",
    ),
    (
        "configuration_file",
        "a boot writes no concise DCF; name a DCF under `backup`",
    ),
    ("software_file", "a boot updates no firmware"),
    (
        "software_version",
        "a boot does not check the firmware's version",
    ),
];

const OF_ROS: &str = "driver package namespace remappings period polling diagnostics \
    enable_lazy_load sdo_timeout_ms switching_state homing_timeout_seconds position_mode \
    velocity_mode effort_mode torque_mode offset_pos_to_dev offset_pos_from_dev \
    scale_eff_to_dev scale_eff_from_dev num_channels channel_names channels";

const OF_THE_MASTER: &str = "vendor_id product_code revision_number serial_number sync_window \
    time_cob_id emcy_inhibit_time nmt_inhibit_time error_behavior heartbeat_consumer start \
    start_nodes start_all_nodes reset_all_nodes stop_all_nodes";

const OF_SUPERVISION: &str = "heartbeat_multiplier retry_factor";

/// Lists the keys of `section` that nobody has asked for, each after `prefix`.
pub fn list(section: &Section, prefix: &str, findings: &mut Findings) {
    for member in section.rest() {
        let name = member.name.as_str();
        let is_in = |names: &str| names.split_whitespace().any(|known| known == name);
        let is_off = matches!(member.value.scalar(), Some(("" | "0", _)));
        let reason = match ACTIONS.iter().find(|(key, _)| *key == name) {
            Some((_, loss)) if !is_off => {
                findings.dropped(&member.key, format!("`{name}` is left out: {loss}"));
                continue;
            }
            Some(_) => "it is switched off",
            None if is_in(OF_ROS) => "only ROS needs that",
            None if is_in(OF_SUPERVISION) => "the host decides itself when a node is lost",
            None if prefix == "master." && is_in(OF_THE_MASTER) => "that sets up Lely's master",
            None => "dcfgen does not read that",
        };
        findings.leave_out(format!("{prefix}{name}"), reason);
    }
}
