from simulator.cli.main import main

main(prog_name="eppsim")
