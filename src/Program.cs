return CcsrSim.Cli.Tool.Run(args);
