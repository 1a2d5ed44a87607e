"""The test CA, the certificates that it issues, and the server's TLS settings.

Start with certificates.py.
"""
