//! The oscillators that come with the hosts or their packaged extensions.

use foldless::Param;
use foldless_hosts::Job;
use foldless_lab::cases::Case;
use foldless_lab::patch::Drive;
use xtask::needs::Host;

/// What one of a peer's inputs is given.
#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Takes(Param),
    Zero,
    /// The master's frequency: these peers sync to an oscillator inside them.
    Master,
}

pub struct Peer {
    pub host: Host,
    pub name: &'static str,
    slots: &'static [Slot],
}

const FREQ: Slot = Slot::Takes(Param::Freq);
const WIDTH: Slot = Slot::Takes(Param::Width);

pub const PEERS: [Peer; 12] = [
    Peer { host: Host::Sc, name: "LFSaw", slots: &[FREQ] },
    Peer { host: Host::Sc, name: "LFPulse", slots: &[FREQ, Slot::Zero, WIDTH] },
    Peer { host: Host::Sc, name: "LFTri", slots: &[FREQ] },
    Peer { host: Host::Sc, name: "Saw", slots: &[FREQ] },
    Peer { host: Host::Sc, name: "Pulse", slots: &[FREQ, WIDTH] },
    Peer { host: Host::Sc, name: "SyncSaw", slots: &[Slot::Master, FREQ] },
    Peer { host: Host::Sc, name: "DPW4Saw", slots: &[FREQ] },
    Peer { host: Host::Sc, name: "BlitB3Saw", slots: &[FREQ] },
    Peer { host: Host::Sc, name: "OscSaw", slots: &[FREQ, Slot::Takes(Param::Phase)] },
    Peer { host: Host::Sc, name: "SevenLFSaws", slots: &[FREQ] },
    Peer { host: Host::Pd, name: "blosc~ saw", slots: &[FREQ] },
    Peer { host: Host::Pd, name: "blosc~ syncsaw", slots: &[Slot::Master, FREQ] },
];

const IN: Slot = Slot::Takes(Param::In);
const LIMITED: &[Slot] = &[IN, Slot::Takes(Param::Lo), Slot::Takes(Param::Hi)];

/// Those of the shapers and of FeedbackSine.
pub const NONLINEAR: [Peer; 6] = [
    Peer { host: Host::Sc, name: "PlainTanh", slots: &[IN] },
    Peer { host: Host::Sc, name: "PlainDistort", slots: &[IN] },
    Peer { host: Host::Sc, name: "PlainSoftclip", slots: &[IN] },
    Peer { host: Host::Sc, name: "Clip", slots: LIMITED },
    Peer { host: Host::Sc, name: "Fold", slots: LIMITED },
    Peer { host: Host::Sc, name: "SinOscFB", slots: &[FREQ, Slot::Takes(Param::Feedback)] },
];

impl Peer {
    pub fn is_stack(&self) -> bool {
        self.name == "SevenLFSaws"
    }

    /// Its job for a case, if it has the inputs.
    pub fn job(&self, case: &Case) -> Option<Job> {
        let slot =
            |param: Param| if param == Param::Sync { Slot::Master } else { Slot::Takes(param) };
        let has_inputs = case.patch.drives.iter().all(|(param, drive)| {
            self.slots.contains(&slot(*param)) || *drive == Drive::Level(0.0)
        });
        let ramp_sync = matches!(case.patch.drive(Param::Sync), Drive::Ramp(_));
        let input = |slot: &Slot| match *slot {
            Slot::Takes(param) => case.patch.drive(param),
            Slot::Zero => Drive::Level(0.0),
            Slot::Master => Drive::Level(case.fundamental),
        };
        let job = Job {
            name: self.name.into(),
            inputs: self.slots.iter().map(input).collect(),
            stereo: self.is_stack(),
            table: None,
        };
        (has_inputs && self.slots.contains(&Slot::Master) == ramp_sync).then_some(job)
    }
}
