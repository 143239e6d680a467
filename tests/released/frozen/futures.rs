//! The futures that could be sent to another thread still can: those of every `async fn` but
//! `arm_watchdog` and `disarm_watchdog`. Signatures do not show it, so this file passes by compiling.

use canopen_runtime::asynch::{
    Axis, Events, Group, GroupMove, Lss, Move, Network, Node, Stream, Subscription, Tap,
};
use canopen_runtime::cia402::{
    HasChangeImmediately, HasCyclicPosition, HasCyclicTorque, HasCyclicVelocity, HasElectronicAxle,
    HasHoming, HasInterpolatedPosition, HasProfilePosition, HasProfileTorque, HasProfileVelocity,
};
use canopen_runtime::motion::{Position, Profile, Torque};
use canopen_runtime::typed::{ReadWrite, VisibleString};
use canopen_runtime::{Address, Entry, PdoSettings, Preset, Rpdo, Tpdo};

fn is_send(_: impl Future + Send) {}

fn any<T>() -> T {
    unreachable!("only types are checked")
}

fn futures_are_send<D, R, T>()
where
    D: Send + Sync + HasProfilePosition + HasChangeImmediately + HasProfileVelocity,
    D: HasProfileTorque + HasHoming + HasElectronicAxle + HasInterpolatedPosition,
    D: HasCyclicPosition + HasCyclicVelocity + HasCyclicTorque,
    R: Rpdo<Device = D> + Send + Sync,
    T: Tpdo<Device = D> + Send + Sync,
{
    is_send(any::<Axis<D>>().apply_torque(any(), any::<Torque>()));
    is_send(any::<Axis<D>>().disable());
    is_send(any::<Axis<D>>().enable());
    is_send(any::<Axis<D>>().fault());
    is_send(any::<Axis<D>>().follow_pulses());
    is_send(any::<Axis<D>>().halt());
    is_send(any::<Axis<D>>().home(any()));
    is_send(any::<Axis<D>>().ignore_limit_switches());
    is_send(any::<Axis<D>>().map_pdos());
    is_send(any::<Axis<D>>().move_by(any(), any::<Profile>()));
    is_send(any::<Axis<D>>().move_to(any(), any::<Profile>()));
    is_send(any::<Axis<D>>().move_to_now(any(), any::<Profile>()));
    is_send(any::<Axis<D>>().position());
    is_send(any::<Axis<D>>().quick_stop());
    is_send(any::<Axis<D>>().reset_fault());
    is_send(any::<Axis<D>>().resume());
    is_send(any::<Axis<D>>().run_at(any::<Profile>()));
    is_send(any::<Axis<D>>().scale());
    is_send(any::<Axis<D>>().status());
    is_send(any::<Axis<D>>().stop_node());
    is_send(any::<Axis<D>>().stream_interpolated(any()));
    is_send(any::<Axis<D>>().stream_positions(any()));
    is_send(any::<Axis<D>>().stream_torques());
    is_send(any::<Axis<D>>().stream_velocities());
    is_send(any::<Axis<D>>().torque());
    is_send(any::<Axis<D>>().use_pdos());
    is_send(any::<Axis<D>>().velocity());
    is_send(any::<Events>().next(any()));
    is_send(any::<Group<2>>().move_linear(any()));
    is_send(any::<Group<2>>().start_together(any()));
    is_send(any::<GroupMove<2>>().cancel());
    is_send(any::<GroupMove<2>>().poll());
    is_send(any::<GroupMove<2>>().positions());
    is_send(any::<GroupMove<2>>().wait());
    is_send(any::<Lss>().address());
    is_send(any::<Lss>().clear_node_id());
    is_send(any::<Lss>().fastscan(any()));
    is_send(any::<Lss>().node_id());
    is_send(any::<Lss>().select(any()));
    is_send(any::<Lss>().set_bit_rate(any()));
    is_send(any::<Lss>().set_node_id(1u8));
    is_send(any::<Lss>().store());
    is_send(any::<Move>().cancel());
    is_send(any::<Move>().finish_homing_at(any()));
    is_send(any::<Move>().halt());
    is_send(any::<Move>().poll());
    is_send(any::<Move>().position());
    is_send(any::<Move>().resume());
    is_send(any::<Move>().status());
    is_send(any::<Move>().velocity());
    is_send(any::<Move>().wait());
    is_send(any::<Move>().wait_for(any()));
    is_send(any::<Move>().watch(any()));
    is_send(any::<Network>().connect::<D>(1u8));
    is_send(any::<Network>().connect_any(1u8, any()));
    is_send(any::<Network>().next_sync(any()));
    is_send(any::<Network>().scan(any()));
    is_send(any::<Network>().sleep(any()));
    is_send(any::<Network>().sleep_until(any()));
    is_send(any::<Node<D>>().apply(any::<Preset<D>>()));
    is_send(any::<Node<D>>().axis());
    is_send(any::<Node<D>>().axis_at(any()));
    is_send(any::<Node<D>>().check_until(any(), any()));
    is_send(any::<Node<D>>().clear_error_history());
    is_send(any::<Node<D>>().configure_pdo(any(), any(), any::<PdoSettings>()));
    is_send(any::<Node<D>>().disable_pdo(any()));
    is_send(any::<Node<D>>().download(any::<Address>(), any()));
    is_send(any::<Node<D>>().download_as(any::<Address>(), 0u8));
    is_send(any::<Node<D>>().download_with_progress(any::<Address>(), any(), |_| {}));
    is_send(any::<Node<D>>().error_history());
    is_send(any::<Node<D>>().identity());
    is_send(any::<Node<D>>().next_emergency(any()));
    is_send(any::<Node<D>>().pdo_config(any()));
    is_send(any::<Node<D>>().publish::<R>(1, any::<PdoSettings>()));
    is_send(any::<Node<D>>().publish_default::<R>());
    is_send(any::<Node<D>>().read(any::<Entry<D, u16, ReadWrite>>()));
    is_send(any::<Node<D>>().read_into(any::<Entry<D, VisibleString, ReadWrite>>(), any()));
    is_send(any::<Node<D>>().reset(any()));
    is_send(any::<Node<D>>().reset_communication(any()));
    is_send(any::<Node<D>>().restore_defaults());
    is_send(any::<Node<D>>().set_bit_rate(any()));
    is_send(any::<Node<D>>().set_node_id(1u8));
    is_send(any::<Node<D>>().start_guarding(any(), any()));
    is_send(any::<Node<D>>().start_heartbeat(any()));
    is_send(any::<Node<D>>().store());
    is_send(any::<Node<D>>().subscribe::<T>(1, any::<PdoSettings>()));
    is_send(any::<Node<D>>().subscribe_default::<T>());
    is_send(any::<Node<D>>().upload(any::<Address>()));
    is_send(any::<Node<D>>().upload_as::<u8>(any::<Address>()));
    is_send(any::<Node<D>>().upload_into(any::<Address>(), any()));
    is_send(any::<Node<D>>().upload_with_progress(any::<Address>(), |_| {}));
    is_send(any::<Node<D>>().visit_error_history(|_| {}));
    is_send(any::<Node<D>>().wait_for_boot(any()));
    is_send(any::<Node<D>>().wait_for_state(any(), any()));
    is_send(any::<Node<D>>().write(any::<Entry<D, u16, ReadWrite>>(), 0u16));
    is_send(any::<Stream<Position>>().finish());
    is_send(any::<Stream<Position>>().send(any()));
    is_send(any::<Subscription<T>>().next(any()));
    is_send(any::<Tap>().next(any()));
}
