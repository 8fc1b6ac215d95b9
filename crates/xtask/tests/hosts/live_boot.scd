// Run by sc_live.rs, which sets ~port and ~jack.
var server = Server(\live, NetAddr("127.0.0.1", ~port));

// A server that crashed would leave this waiting for ever.
AppClock.sched(300, { "ERROR: the server stopped answering".postln; nil });

"JACK_DEFAULT_SERVER".setenv(~jack);
"JACK_NO_START_SERVER".setenv("1");
server.options.bindAddress_("127.0.0.1").zeroConf_(false).numInputBusChannels_(0);
// Ten thousand voices would need five times this if they leaked. supernova needs more for itself:
// it aborts when it runs out, with built-in UGens too.
server.options.memSize = if(Server.program.contains("supernova"), 16384, 2048);
Server.default = server;
server.bootSync;
