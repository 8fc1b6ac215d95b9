// Stand-ins for the built-in oscillators, with their arguments, level, polarity, DC and phase.
// SPDX-License-Identifier: GPL-3.0-or-later

FoldlessDropIn : UGen {
	*new1 { |rate ... args|
		FoldlessUGen.warnOfDemand(this, args);
		args = args.collect { |input| if(input.isUGen and: { input.rate == \demand }, 0, input) };
		if(rate == \control or: { this.prReadsOnceABlock }) {
			args = args.collect { |input| if(input.rate == \audio) { A2K.kr(input) } { input } }
		};
		^this.prMake(this.methodSelectorForRate(rate), *args)
	}
	// Saw, Pulse and Blip take only the first sample of each block of an audio-rate input.
	*prReadsOnceABlock { ^[SawAA, PulseAA, BlipAA].includes(this) }
	// They also keep a falling pitch for one more block where `lingers`, given how many harmonics
	// fit under Nyquist. It is not heard, but their phase depends on it.
	*prLingering { |rate, freq, lingers|
		var fitting = { (if(rate == \ar) { SampleRate.ir } { ControlRate.ir } / 2 / freq.abs.max(0.001)).floor };
		if(freq.rate == \scalar) { ^freq };
		lingers = lingers ? { |count| HPZ1.kr(count).abs > 0 };
		^Select.kr(lingers.(fitting.value), [freq, freq.max(Delay1.kr(freq))])
	}
	// The phase that makes up for the delay of MinBlep's edges, or at control rate for that of its
	// stand-in, and for the samples that the built-in starts early by.
	*prLead { |rate, freq, early = 0|
		^freq * if(rate == \ar) { SampleDur.ir * (7.2 + early) } { ControlDur.ir * (1 + early) }
	}
	// Before 3.14, LFSaw, LFPulse and LFTri spend their first sample on starting.
	*prSpent { ^Main.versionAtLeast(3, 14).not.asInteger }
	// The built-ins read iphase only at the start.
	*prFirst { |input|
		^if(input.rate == \scalar) { input } { DC.kr(input) }
	}
}

// A MulAdd that tells range and unipolar that it runs from 0 to 1.
FoldlessUnipolar : PureUGen {
	*new { |signal| ^this.multiNew(signal.rate, signal, 0.5, 0.5) }
	name { ^"MulAdd" }
	signalRange { ^\unipolar }
}

SawAA : FoldlessDropIn {
	*ar { |freq = 440, mul = 1, add = 0|
		^this.multiNew('audio', freq).madd(mul, add)
	}
	*kr { |freq = 440, mul = 1, add = 0|
		^this.multiNew('control', freq).madd(mul, add)
	}
	*prMake { |rate, freq|
		// Saw integrates with a leak, which takes out DC and a little bass, and it starts at 0.54.
		var pitch = this.prLingering(rate, freq);
		var saw = MinBlepSaw.perform(rate, pitch, this.prLead(rate, pitch, 0.5), 0, -0.5, 0.04);
		^saw - OnePole.perform(rate, saw, 0.999)
	}
}

PulseAA : FoldlessDropIn {
	*ar { |freq = 440, width = 0.5, mul = 1, add = 0|
		^this.multiNew('audio', freq, width).madd(mul, add)
	}
	*kr { |freq = 440, width = 0.5, mul = 1, add = 0|
		^this.multiNew('control', freq, width).madd(mul, add)
	}
	*prMake { |rate, freq, width|
		var duty = width.wrap(0.0, 1.0), pitch = this.prLingering(rate, freq);
		var pulse = MinBlepSquare.perform(rate, pitch, duty + this.prLead(rate, pitch, 0.5), duty);
		// Pulse has the same leak as Saw. At control rate it starts at 0, and so with DC.
		pulse = pulse.madd(-0.5, duty - 0.5);
		^if(rate == \ar) { pulse - OnePole.ar(pulse, 0.999) } { LeakDC.kr(pulse, 0.999) }
	}
}

LFSawAA : FoldlessDropIn {
	*ar { |freq = 440, iphase = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, iphase).madd(mul, add)
	}
	*kr { |freq = 440, iphase = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, iphase).madd(mul, add)
	}
	*prMake { |rate, freq, iphase|
		^MinBlepSaw.perform(rate, freq, this.prFirst(iphase) / 2 + 0.5 + this.prLead(rate, freq, this.prSpent))
	}
}

LFPulseAA : FoldlessDropIn {
	*ar { |freq = 440, iphase = 0, width = 0.5, mul = 1, add = 0|
		^this.multiNew('audio', freq, iphase, width).madd(mul, add)
	}
	*kr { |freq = 440, iphase = 0, width = 0.5, mul = 1, add = 0|
		^this.multiNew('control', freq, iphase, width).madd(mul, add)
	}
	*prMake { |rate, freq, iphase, width|
		^FoldlessUnipolar(MinBlepSquare.perform(rate, freq, this.prFirst(iphase) + this.prLead(rate, freq, this.prSpent), width))
	}
}

LFTriAA : FoldlessDropIn {
	*ar { |freq = 440, iphase = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, iphase).madd(mul, add)
	}
	*kr { |freq = 440, iphase = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, iphase).madd(mul, add)
	}
	*prMake { |rate, freq, iphase|
		^MinBlepTri.perform(rate, freq, this.prFirst(iphase) / 4 + 0.25 + this.prLead(rate, freq, this.prSpent))
	}
}

VarSawAA : FoldlessDropIn {
	*ar { |freq = 440, iphase = 0, width = 0.5, mul = 1, add = 0|
		^this.multiNew('audio', freq, iphase, width).madd(mul, add)
	}
	*kr { |freq = 440, iphase = 0, width = 0.5, mul = 1, add = 0|
		^this.multiNew('control', freq, iphase, width).madd(mul, add)
	}
	*prMake { |rate, freq, iphase, width|
		^MinBlepTri.perform(rate, freq, this.prFirst(iphase) + this.prLead(rate, freq), width)
	}
}

SyncSawAA : FoldlessDropIn {
	*ar { |syncFreq = 440, sawFreq = 440, mul = 1, add = 0|
		^this.multiNew('audio', syncFreq, sawFreq).madd(mul, add)
	}
	*kr { |syncFreq = 440, sawFreq = 440, mul = 1, add = 0|
		^this.multiNew('control', syncFreq, sawFreq).madd(mul, add)
	}
	*prMake { |rate, syncFreq, sawFreq|
		// SyncSaw starts a sample early. The master is one late, and rises half way through its cycle.
		var master = PolyBlepSaw.perform(rate, syncFreq, this.prLead(rate, syncFreq, 2));
		// Until the first restart the built-in's saw is half a cycle on.
		var start = 0.5 + this.prLead(rate, sawFreq, 1);
		^MinBlepSaw.perform(rate, sawFreq, start * (1 - SetResetFF.perform(rate, master)), master)
	}
}

BlipAA : FoldlessDropIn {
	*ar { |freq = 440, numharm = 200, mul = 1, add = 0|
		^this.multiNew('audio', freq, numharm).madd(mul, add)
	}
	*kr { |freq = 440, numharm = 200, mul = 1, add = 0|
		^this.multiNew('control', freq, numharm).madd(mul, add)
	}
	*prMake { |rate, freq, numharm|
		var perSecond = if(rate == \ar) { SampleRate.ir } { ControlRate.ir }, count, train;
		// The level must change in the very sample that the pitch does, so steps are made audio.
		var held = { |input|
			if(rate == \ar and: { input.rate == \control }) { Duty.ar(SampleDur.ir, 0, input) } { input }
		};
		freq = held.(this.prLingering(rate, freq, { |fitting| fitting < numharm }).abs.max(0.001));
		count = held.(numharm).min(perSecond / 2 / freq).floor.max(1);
		train = BlitImpulse.perform(rate, freq, 0, count);
		^train.madd(perSecond / (2 * count * freq), -0.5 / count).clip2(1)
	}
}
