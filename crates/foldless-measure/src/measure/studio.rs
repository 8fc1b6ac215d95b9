//! Both hosts, with Foldless and its peers.

use super::peers::{NONLINEAR, PEERS};
use anyhow::{Context, Result};
use foldless::Kind;
use foldless_hosts::{Job, pd::Pd, sc::Sc};
use foldless_lab::cases::Case;
use xtask::build;
use xtask::needs::Host;
use xtask::target::Target;

/// Renders an oscillator by name, ours or a peer, in the host that has it.
pub struct Studio {
    sc: Sc,
    pd: Pd,
}

impl Studio {
    pub fn new() -> Result<Self> {
        let mut sc = Sc::with_extension(&build::folder(Host::Sc, Target::NATIVE)?)?;
        let mut pd = Pd::with_library(&build::folder(Host::Pd, Target::NATIVE)?)?;
        sc.add_classes(crate::PEER_CLASSES)?;
        pd.libraries.push("creb");
        Ok(Self { sc, pd })
    }

    fn host(&self, host: Host) -> &dyn foldless_hosts::Host {
        if host == Host::Sc { &self.sc } else { &self.pd }
    }

    /// For each case, the samples if the oscillator has the inputs. Ours play in `preferred`.
    pub fn render(
        &self,
        name: &str,
        preferred: Host,
        cases: &[Case],
        len: usize,
    ) -> Result<Vec<Option<Vec<f32>>>> {
        let peer = PEERS.iter().chain(&NONLINEAR).find(|peer| peer.name == name);
        let host = self.host(peer.map_or(preferred, |peer| peer.host));
        let job = |case: &Case| match Kind::from_name(name) {
            Some(kind) => case.patch.suits(kind).then(|| host.job(kind, &case.patch)),
            None => peer?.job(case),
        };
        let jobs: Vec<Option<Job>> = cases.iter().map(job).collect();
        let wanted: Vec<Job> = jobs.iter().flatten().cloned().collect();
        let mut rendered = host.render_jobs(&wanted, cases[0].patch.rate, len)?.into_iter();
        Ok(jobs.iter().map(|job| job.as_ref().and_then(|_| rendered.next())).collect())
    }

    pub fn render_one(&self, name: &str, case: &Case, len: usize) -> Result<Vec<f32>> {
        self.render(name, Host::Sc, std::slice::from_ref(case), len)?
            .remove(0)
            .context("the case does not suit it")
    }
}
