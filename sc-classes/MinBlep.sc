// Clean under FM, phase and width modulation and hard sync.
// SPDX-License-Identifier: GPL-3.0-or-later

MinBlepSaw : FoldlessUGen {
	*ar { |freq = 440, phase = 0, sync = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, sync).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, sync = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, sync).madd(mul, add)
	}
}

MinBlepSquare : FoldlessUGen {
	*ar { |freq = 440, phase = 0, width = 0.5, sync = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, width, sync).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, width = 0.5, sync = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, width, sync).madd(mul, add)
	}
}

MinBlepTri : FoldlessUGen {
	*ar { |freq = 440, phase = 0, width = 0.5, sync = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, width, sync).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, width = 0.5, sync = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, width, sync).madd(mul, add)
	}
}

MinBlepSuperSaw : PureMultiOutUGen {
	*ar { |freq = 440, phase = 0, detune = 25, blend = 0.75, spread = 1, sync = 0, voices = 7, seed, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, detune, blend, spread, sync, voices, seed).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, detune = 25, blend = 0.75, spread = 1, sync = 0, voices = 7, seed, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, detune, blend, spread, sync, voices, seed).madd(mul, add)
	}
	// After expansion, so that each stack gets a seed of its own.
	*new1 { |rate ... args|
		args[7] = args[7] ?? { IRand(1, 1000000) };
		^super.new1(rate, *args)
	}
	init { |... args|
		inputs = args;
		^this.initOutputs(2, rate)
	}
	checkInputs {
		FoldlessUGen.warnOfDemand(this.class, inputs);
		^super.checkInputs
	}
}

MinBlepSyncSaw : FoldlessUGen {
	*ar { |freq = 440, syncFreq = 0, start = 0, syncStart = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, syncFreq, start, syncStart).madd(mul, add)
	}
	*kr { |freq = 440, syncFreq = 0, start = 0, syncStart = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, syncFreq, start, syncStart).madd(mul, add)
	}
}
