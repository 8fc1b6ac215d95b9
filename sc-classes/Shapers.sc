// Curves that do not alias, and the methods that stand in for tanh, distort, softclip, clip and fold.
// SPDX-License-Identifier: GPL-3.0-or-later

TanhAA : FoldlessUGen {
	*ar { |in = 0, mul = 1, add = 0|
		^this.multiNew('audio', in).madd(mul, add)
	}
	*kr { |in = 0, mul = 1, add = 0|
		^this.multiNew('control', in).madd(mul, add)
	}
}

DistortAA : FoldlessUGen {
	*ar { |in = 0, mul = 1, add = 0|
		^this.multiNew('audio', in).madd(mul, add)
	}
	*kr { |in = 0, mul = 1, add = 0|
		^this.multiNew('control', in).madd(mul, add)
	}
}

SoftclipAA : FoldlessUGen {
	*ar { |in = 0, mul = 1, add = 0|
		^this.multiNew('audio', in).madd(mul, add)
	}
	*kr { |in = 0, mul = 1, add = 0|
		^this.multiNew('control', in).madd(mul, add)
	}
}

FoldlessLimited : FoldlessUGen {
	// The server reads an infinite input as 0, but an infinite limit means that there is none.
	*new1 { |rate, in ... limits|
		^super.new1(rate, in, *limits.collect { |limit| if(limit.isNumber) { limit.clip2(1e6) } { limit } })
	}
}

ClipAA : FoldlessLimited {
	*ar { |in = 0, lo = 0, hi = 1, mul = 1, add = 0|
		^this.multiNew('audio', in, lo, hi).madd(mul, add)
	}
	*kr { |in = 0, lo = 0, hi = 1, mul = 1, add = 0|
		^this.multiNew('control', in, lo, hi).madd(mul, add)
	}
}

FoldAA : FoldlessLimited {
	*ar { |in = 0, lo = 0, hi = 1, mul = 1, add = 0|
		^this.multiNew('audio', in, lo, hi).madd(mul, add)
	}
	*kr { |in = 0, lo = 0, hi = 1, mul = 1, add = 0|
		^this.multiNew('control', in, lo, hi).madd(mul, add)
	}
}

+ UGen {
	tanhAA { ^if(this.rate == \audio) { TanhAA.ar(this) } { this.tanh } }
	distortAA { ^if(this.rate == \audio) { DistortAA.ar(this) } { this.distort } }
	softclipAA { ^if(this.rate == \audio) { SoftclipAA.ar(this) } { this.softclip } }
	clipAA { |lo = 0, hi = 1| ^if(this.rate == \audio) { ClipAA.ar(this, lo, hi) } { this.clip(lo, hi) } }
	clip2AA { |level = 1| ^if(this.rate == \audio) { ClipAA.ar(this, level.neg, level) } { this.clip2(level) } }
	foldAA { |lo = 0, hi = 1| ^if(this.rate == \audio) { FoldAA.ar(this, lo, hi) } { this.fold(lo, hi) } }
	fold2AA { |level = 1| ^if(this.rate == \audio) { FoldAA.ar(this, level.neg, level) } { this.fold2(level) } }
}

+ SimpleNumber {
	tanhAA { ^this.tanh }
	distortAA { ^this.distort }
	softclipAA { ^this.softclip }
	clipAA { |lo = 0, hi = 1| ^this.clip(lo, hi) }
	clip2AA { |level = 1| ^this.clip2(level) }
	foldAA { |lo = 0, hi = 1| ^this.fold(lo, hi) }
	fold2AA { |level = 1| ^this.fold2(level) }
}

+ SequenceableCollection {
	tanhAA { ^this.collect(_.tanhAA) }
	distortAA { ^this.collect(_.distortAA) }
	softclipAA { ^this.collect(_.softclipAA) }
	clipAA { |lo = 0, hi = 1| ^this.multiChannelPerform(\clipAA, lo, hi) }
	clip2AA { |level = 1| ^this.multiChannelPerform(\clip2AA, level) }
	foldAA { |lo = 0, hi = 1| ^this.multiChannelPerform(\foldAA, lo, hi) }
	fold2AA { |level = 1| ^this.multiChannelPerform(\fold2AA, level) }
}
