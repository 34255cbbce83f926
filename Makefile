# Short names for the tasks in make.py, which also works where there is no make.
PYTHON ?= python3
PORT ?= 8000

.PHONY: run test quick lint setup pins

run:
	@$(PYTHON) make.py run --port $(PORT)

test quick:
	@$(PYTHON) make.py $@ $(TESTS)

lint setup pins:
	@$(PYTHON) make.py $@
