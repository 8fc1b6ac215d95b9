// Exact harmonics, none above Nyquist.
// SPDX-License-Identifier: GPL-3.0-or-later

BlitImpulse : FoldlessUGen {
	*ar { |freq = 440, phase = 0, harmonics = 100000, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, harmonics).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, harmonics = 100000, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, harmonics).madd(mul, add)
	}
}

BlitBuzz : FoldlessUGen {
	*ar { |freq = 440, phase = 0, harmonics = 100000, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, harmonics).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, harmonics = 100000, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, harmonics).madd(mul, add)
	}
}

BlitSaw : FoldlessUGen {
	*ar { |freq = 440, phase = 0, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, mul = 1, add = 0|
		^this.multiNew('control', freq, phase).madd(mul, add)
	}
}

BlitSquare : FoldlessUGen {
	*ar { |freq = 440, phase = 0, width = 0.5, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, width).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, width = 0.5, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, width).madd(mul, add)
	}
}

BlitTri : FoldlessUGen {
	*ar { |freq = 440, phase = 0, width = 0.5, mul = 1, add = 0|
		^this.multiNew('audio', freq, phase, width).madd(mul, add)
	}
	*kr { |freq = 440, phase = 0, width = 0.5, mul = 1, add = 0|
		^this.multiNew('control', freq, phase, width).madd(mul, add)
	}
}
