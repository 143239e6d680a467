use canopen_runtime::{Tpdo, cia402::Mode, cia402::Statusword};

canopen_runtime::include_device!(tmcm_1240);

#[derive(Tpdo)]
#[pdo(device = tmcm_1240::Device)]
struct Layout {
    #[pdo(tmcm_1240::STATUSWORD)]
    status: Statusword,
    #[pdo(tmcm_1240::MODES_OF_OPERATION_DISPLAY)]
    mode: Mode,
    #[pdo(padding = 8)]
    gap: (),
    #[pdo(tmcm_1240::POSITION_ACTUAL_VALUE)]
    position: i32,
}

fn main() {}
