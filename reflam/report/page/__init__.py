"""The HTML page of `reflam report`: runs are recorded here, and its script plays them."""
