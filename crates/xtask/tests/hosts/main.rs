//! The built products in the real hosts. A missing host fails these tests.

mod c_abi;
mod commands;
mod packages;
mod pd_declarations;
mod pd_dsp;
mod pd_help;
mod pd_live_tables;
mod pd_loading;
mod pd_objects;
mod pd_tables;
mod sc_drop_ins;
mod sc_drop_ins_moving;
mod sc_help;
mod sc_lfos;
mod sc_live;
mod sc_rates;
mod sc_servers;
mod sc_shapers;
mod sc_tables;
mod structure;
mod support;
