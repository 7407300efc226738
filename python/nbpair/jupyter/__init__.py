"""The Jupyter server's part of the extension. Only a Jupyter server imports it."""
