# `make` alone lists the targets. Each sets up .venv on first use.

PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
DEV := .venv/.ready-dev

# What the user typed reaches each command through the environment, never through make or the shell's
# parser, so a name may hold any character.
MAKEOVERRIDES :=
TYPED := STUDENT EXERCISE SUBMISSIONS OUT JSON COURSE TASK ASSIGNMENT
$(foreach name,$(TYPED),$(eval override $(name) := $$(value $(name))))
export $(TYPED)
unexport ARGS
option = $(if $($(1)),--$(2)="$$$(1)")
need = $(if $($(1)),,$(error Say which, as in: make $@ $(1)=$(2)))
SATGRADE = $(BIN)/satgrade $(call option,COURSE,course)
ONE = $(call option,EXERCISE,exercise)
SET = $(ONE) $(call option,ASSIGNMENT,assignment)
REPORT = $(SET) $(call option,TASK,task) $(call option,JSON,json) $(ARGS) -- "$$STUDENT"

.PHONY: help setup grade check class lab stubs audit handout gradescope test lint bench laptops sheets

help:
	@sed -n 's/^\([a-z]*\):.*## \(.*\)/\1|\2/p' Makefile | awk -F'|' '{printf "make %-11s %s\n", $$1, $$2}'
	@echo 'Pass further options as ARGS="...", and another course as COURSE=DIR.'
	@echo 'grade, check, class, handout and gradescope take ASSIGNMENT=A, from specs/assignments.yaml.'

setup: $(DEV) ## install everything into .venv, at the pinned versions

grade: $(READY) ## STUDENT=P [EXERCISE=E] [JSON=FILE]: grade a file, folder or zip
	@$(call need,STUDENT,docs/sample-class/one-slip)$(SATGRADE) grade $(REPORT)

check: $(READY) ## STUDENT=P [TASK=T]: run the public checks alone
	@$(call need,STUDENT,docs/sample-class/one-slip)$(SATGRADE) check $(REPORT)

class: $(READY) ## SUBMISSIONS=P [OUT=build/class]: grade everyone
	@$(call need,SUBMISSIONS,docs/sample-class)$(SATGRADE) class --out="$${OUT:-build/class}" $(SET) $(ARGS) -- "$$SUBMISSIONS"

lab: $(DEV) ## EXERCISE=E [STUDENT=P]: run the exercise's experiment
	@$(call need,EXERCISE,sat)$(SATGRADE) lab $(call option,STUDENT,student) "$$EXERCISE" $(ARGS)

stubs: $(READY) ## write the stubs from the reference
	@$(SATGRADE) stubs $(ONE) $(ARGS)

audit: $(DEV) ## [EXERCISE=E]: test the specs themselves
	@$(SATGRADE) audit $(ONE) $(ARGS)

handout: $(READY) ## [EXERCISE=E] [OUT=build/handout]: write what students get
	@$(SATGRADE) handout --out="$${OUT:-build/handout}" $(SET) $(ARGS)

gradescope: $(READY) ## EXERCISE=E [OUT=FILE.zip]: build the Gradescope autograder
	@$(if $(ASSIGNMENT),,$(call need,EXERCISE,sat))$(SATGRADE) gradescope --out="$${OUT:-build/gradescope$${ASSIGNMENT:+-$$ASSIGNMENT}$${EXERCISE:+-$$EXERCISE}.zip}" $(SET) $(ARGS)

test: $(DEV) ## run the project's own tests
	$(BIN)/python -m pytest -q -n 3 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: $(DEV) ## run ruff, import-linter and mypy, and check that the stubs are current
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy grader
	for name in $(basename $(notdir $(wildcard reference/*.py))); do \
	  MYPYPATH=exercises/$$name:exercises/common:exercises/pigeonhole \
	    $(BIN)/mypy exercises/$$name exercises/common specs/$$name reference/$$name.py || exit 1; \
	done
	$(BIN)/satgrade stubs --check

bench: $(DEV) ## [ARGS="grading class ..."]: measure speed and memory against the baseline
	@$(BIN)/python -m compileall -q grader
	$(BIN)/python -m tests.bench $(ARGS)

laptops: $(DEV) ## [EXERCISE=E] [ARGS="windows 3.12 ..."]: try the handout under Wine and on other Pythons
	$(BIN)/python -m tests.home $(ARGS)

sheets: $(DEV) ## run every command of every sheet in the handout, each lab to its end
	WHOLE_LABS=1 $(BIN)/python -m pytest -q tests/export/test_sheets.py $(ARGS)

$(READY): pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("satgrade needs Python 3.11 or newer. Name one with PYTHON=...")'
	@echo 'Setting up .venv (once) ...' >&2
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(BIN)/pip install -q -c requirements.txt -e . >&2
	@$(BIN)/python -m compileall -q grader >&2
	@touch $@

$(DEV): $(READY)
	@echo 'Installing the extras and the development tools (once) ...' >&2
	@$(BIN)/pip install -q --no-compile -r requirements.txt >&2
	@# pip would compile them on one core. As with pip, a file that does not compile is no error.
	@$(BIN)/python -m compileall -qq -j 0 -x /tests/ .venv/lib || true
	@touch $@
