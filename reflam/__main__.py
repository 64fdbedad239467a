from reflam.cli import main

raise SystemExit(main())
