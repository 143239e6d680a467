//! An axis on a NUCLEO-F446RE, with a CAN transceiver on PB8 (RX) and PB9 (TX).
//!
//! Each press of the blue button turns the motor of a TMCM-1240, node 1, by one revolution. The
//! green LED lights up after an error.

#![no_std]
#![no_main]

mod controller;

use canopen_devices::tmcm_1240 as drive;
use canopen_runtime::asynch::Node;
use canopen_runtime::host::{AsyncHost, Host};
use canopen_runtime::motion::{MotionError, revolutions, rpm};
use embassy_executor::Spawner;
use embassy_stm32::can::{self, Can, RxBuf};
use embassy_stm32::gpio::{Input, Level, Output, Pull, Speed};
use embassy_stm32::peripherals::CAN1;
use embassy_stm32::time::Hertz;
use embassy_stm32::{Config, bind_interrupts, rcc};
use embassy_time::Timer;
use panic_halt as _;
use static_cell::StaticCell;

use controller::BxCan;

bind_interrupts!(struct Interrupts {
    CAN1_RX0 => can::Rx0InterruptHandler<CAN1>;
    CAN1_RX1 => can::Rx1InterruptHandler<CAN1>;
    CAN1_SCE => can::SceInterruptHandler<CAN1>;
    CAN1_TX => can::TxInterruptHandler<CAN1>;
});

/// 168 MHz from the board's 8 MHz. The chip's own oscillator is not exact enough for CAN.
fn clocks() -> Config {
    let mut config = Config::default();
    config.rcc.hse = Some(rcc::Hse {
        freq: Hertz::mhz(8),
        mode: rcc::HseMode::Bypass,
    });
    config.rcc.pll_src = rcc::PllSource::HSE;
    config.rcc.pll = Some(rcc::Pll {
        prediv: rcc::PllPreDiv::DIV4,
        mul: rcc::PllMul::MUL168,
        divp: Some(rcc::PllPDiv::DIV2),
        divq: None,
        divr: None,
    });
    config.rcc.sys = rcc::Sysclk::PLL1_P;
    config.rcc.apb1_pre = rcc::APBPrescaler::DIV4;
    config.rcc.apb2_pre = rcc::APBPrescaler::DIV2;
    config
}

async fn turn_on_request<H: Host>(
    node: Node<drive::Device, H>,
    button: Input<'_>,
) -> Result<(), MotionError> {
    let mut axis = node.axis().await?;
    axis.enable().await?;
    loop {
        if button.is_low() {
            let mut turn = axis.move_by(revolutions(1.0), rpm(60.0)).await?;
            turn.wait().await?;
        }
        Timer::after_millis(20).await;
    }
}

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    static RECEIVED: StaticCell<RxBuf<{ controller::BACKLOG }>> = StaticCell::new();

    let chip = embassy_stm32::init(clocks());
    let button = Input::new(chip.PC13, Pull::None);
    let mut error_led = Output::new(chip.PA5, Level::Low, Speed::Low);
    let can = Can::new(chip.CAN1, chip.PB8, chip.PB9, Interrupts);
    let controller = BxCan::start(can, 1_000_000, RECEIVED.init(RxBuf::new())).await;

    // Room for one node and four PDOs.
    let host = AsyncHost::<_, 1, 4>::new(controller);
    host.run(async || {
        if let Ok(node) = host.network().connect(1).await {
            turn_on_request(node, button).await.ok();
        }
    })
    .await;

    // Only an error ends the program.
    error_led.set_high();
    core::future::pending().await
}
