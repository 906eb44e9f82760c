"""kesit-desktop.exe"""

import sys

from kesit_desktop.app import main

sys.exit(main())
