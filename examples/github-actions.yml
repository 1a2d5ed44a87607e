# Copy to .github/workflows/, and set the repository variable EPPSIM_SOURCE to what pip should install:
# a path in your checkout, or git+ and the URL of your copy of eppsim. Then put your own commands in place of ours.
name: EPP
on: [push, pull_request]
permissions:
  contents: read
jobs:
  epp:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install
        env:
          SOURCE: ${{ vars.EPPSIM_SOURCE || '.' }}
        run: |
          pip install "$SOURCE" pyepp pytest
          sudo apt-get update
          sudo apt-get install --yes libnet-epp-perl
      - name: Python tests, with the fixture
        run: pytest examples/python --junitxml=reports/pytest.xml
      - name: A client in another language
        run: eppsim run examples/perl/lost-reply.yaml --junit reports/run.xml -- perl examples/perl/register.pl shop.example
      - name: The drill
        run: eppsim drill --junit reports/drill.xml -- python examples/drill/careful.py
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: reports
          path: reports/
