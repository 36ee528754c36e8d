"""Installs the browsers, the font and the PDF reader that the tests lack."""

import os
import shutil
import subprocess
import sys

from chromium import SHELL, find, launched
from playwright.sync_api import sync_playwright

# Debian's packages, by a program that each brings.
PACKAGES = {
    SHELL: SHELL,
    "firefox-esr": "firefox-esr",
    "WebKitWebDriver": "webkit2gtk-driver",
    "Xvfb": "xvfb",
    "pdftotext": "poppler-utils",
}


def has_chromium():
    with sync_playwright() as playwright:
        return find(playwright) is not None


def has_times():
    """Drawings are measured for Times, and a bare Linux has no font with its widths."""
    if not shutil.which("fc-list"):
        return False
    families = subprocess.check_output(["fc-list", ":", "family"], text=True)
    return "Times New Roman" in families or "Liberation Serif" in families


def succeeds(*command):
    print(*command, flush=True)
    environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
    return not subprocess.run(command, env=environment, stdout=subprocess.DEVNULL).returncode


def install_system_packages():
    missing = [package for program, package in PACKAGES.items() if not shutil.which(program)]
    missing += ["fonts-liberation"] * (not has_times())
    install = "apt-get", "install", "-y", "-qq", "--no-install-recommends"
    if missing and succeeds("apt-get", "update", "-qq") and not succeeds(*install, *missing):
        for package in missing:  # this system may know only some of the names
            succeeds(*install, package)


def main():
    if shutil.which("apt-get") and os.geteuid() == 0:
        install_system_packages()
    if not has_chromium():
        succeeds(sys.executable, "-m", "playwright", "install", "--no-shell", "chromium")
    if not shutil.which("pdftotext"):
        sys.exit("The tests read PDFs with poppler. Install it, and put pdftotext on the PATH.")
    if not has_chromium():
        sys.exit("Chromium could not be installed. Install it yourself, and put it on the PATH.")
    with launched() as browser:
        print(f"Chromium {browser.version} is ready.")


if __name__ == "__main__":
    main()
