from randscope.cli.main import main

raise SystemExit(main())
