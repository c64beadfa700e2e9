from termrole.cli.main import main

main()
