from rockcube.cli.main import main

main()
