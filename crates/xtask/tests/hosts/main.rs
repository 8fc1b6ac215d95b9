//! The built products in the real hosts. A missing host fails these tests.

mod c_abi;
mod commands;
mod packages;
mod pd_dsp;
mod pd_help;
mod pd_objects;
mod sc_help;
mod sc_live;
mod sc_rates;
mod sc_servers;
mod support;
