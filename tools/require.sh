#!/bin/sh
# Makes sure that one part of the toolchain is there: java, r, r-dev or python. It installs
# Debian's packages when it can, and otherwise says what to install.
set -eu

R_PACKAGES="rJava generics"
R_DEV_PACKAGES="AER bit64 broom clubSandwich data.table DBI dbplyr dplyr ggplot2 glmnet haven jsonlite
  knitr lintr lmtest plm remotes reticulate RPostgreSQL RSQLite sandwich sna testthat tibble vegan"

has() { command -v "$1" >/dev/null 2>&1; }

# Debian keeps the server's programs off the path.
has_postgres() { has pg_ctl || ls /usr/lib/postgresql/*/bin/pg_ctl >/dev/null 2>&1; }

missing_r_packages() {
  if has Rscript; then
    Rscript -e 'p <- commandArgs(TRUE); cat(p[!nzchar(vapply(p, \(x) system.file(package = x), ""))])' "$@"
  else
    echo "$@"
  fi
}

# Sets `debian` to the packages that are missing, and `elsewhere` to their names on other systems.
find_missing() {
  debian=""
  case "$1" in
    java)
      elsewhere="a JDK, version 17 or newer, and Maven"
      version=$(javac -version 2>&1 | sed -n 's/^javac \([0-9]*\).*/\1/p')
      [ "${version:-0}" -ge 17 ] || debian="default-jdk-headless"
      has mvn || debian="$debian maven"
      ;;
    r | r-dev)
      wanted=$R_PACKAGES
      [ "$1" = r ] || wanted="$wanted $R_DEV_PACKAGES"
      # shellcheck disable=SC2086
      absent=$(missing_r_packages $wanted)
      elsewhere="R 4.1 or newer and its packages $absent"
      has Rscript || debian="r-base-core"
      for package in $absent; do
        debian="$debian r-cran-$(echo "$package" | tr '[:upper:]' '[:lower:]')"
      done
      if [ "$1" = r-dev ] && ! has_postgres; then
        debian="$debian postgresql"
        elsewhere="$elsewhere, and PostgreSQL's server"
      fi
      ;;
    python)
      elsewhere="Python 3.10 or newer, with venv"
      python3 -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null ||
        debian="python3 python3-venv"
      ;;
  esac
}

find_missing "$1"
[ -n "$debian" ] || exit 0
if [ "$(id -u)" = 0 ] && has apt-get; then
  echo "Installing $debian"
  apt-get update -qq
  # shellcheck disable=SC2086
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $debian >/dev/null
  find_missing "$1"
  [ -n "$debian" ] || exit 0
fi
cat >&2 <<MESSAGE
This step needs $elsewhere.
On Debian or Ubuntu: sudo apt-get install $debian
To use one language only, run make demo-r or make demo-python (likewise build-, test- and lint-).
MESSAGE
exit 1
