"""kesit.exe"""

import sys

from kesit.cli import main

sys.exit(main())
