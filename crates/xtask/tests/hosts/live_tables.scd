// Run by sc_live.rs. The tables are level, so the sum of the synths tells which one they all play.
var server = Server.default, group, table, big, bus, before;
var megabytes = { ("grep VmRSS /proc/%/status".format(server.pid)).unixCmdGetStdOut.select(_.isDecDigit).asInteger / 1024 };
var ask = { |index|
	var answer, done = Condition();
	bus.getn(2, { |values| answer = values[index]; done.unhang });
	done.hang;
	answer
};
var report = { |label| server.sync; 0.5.wait; "%: %\n".postf(label, ask.(0)) };

bus = Bus.control(server, 2);
SynthDef(\monitor, { Out.kr(bus, A2K.kr([In.ar(0), PulseCount.ar(CheckBadValues.ar(In.ar(0), post: 0))])) }).add;
SynthDef(\voice, { |table, freq| Out.ar(0, WavetableOsc.ar(table, freq, pos: 0.5) / 200) }).add;
big = Buffer.alloc(server, 64 * 2048);
table = FoldlessTable.fromFrames(server, 0.25 ! 600);
server.sync;
group = ParGroup(server);
Synth.after(server.defaultGroup, \monitor);
200.do { |voice| Synth(\voice, [table: table, freq: 50 + voice], group) };
report.("first");

big.fill(0, big.numFrames, 0.5);
2.do { table.fromBuffer(big, 2048); server.sync };
before = megabytes.value;
20.do { table.fromBuffer(big, 2048); server.sync };
report.("replaced");
"MB gained: %\n".postf(megabytes.value - before);

table.read("/no/such/file.wav");
report.("after a bad file");
server.sendMsg("/b_free", table.bufnum);
report.("freed");
table.fromFrames([0.5 ! 8, 1 ! 8]);
report.("filled again");
"bad samples: %\n".postf(ask.(1));
