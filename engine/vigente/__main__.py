import sys

from vigente.cli import main

sys.exit(main())
