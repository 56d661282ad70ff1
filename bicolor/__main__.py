from bicolor.cli import main

main()
