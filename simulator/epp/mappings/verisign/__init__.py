"""The namespaces that Verisign invented. Any `gtld` registry offers those that its policy lists.

Start with namestore.py, which every domain and host command goes through.
"""
