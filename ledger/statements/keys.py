"""The project's Ed25519 key. Each statement carries the public half, so none needs the private one again."""

from contextlib import suppress
from pathlib import Path

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization as coding
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from ledger.files import rename, write_atomically
from ledger.statements.chain import read_statements
from ledger.store import Store
from schemas.errors import Refusal


def signing_key(store: Store) -> Ed25519PrivateKey:
    """Made on first use. Once anything is signed, only `replace_key` makes another."""
    path = _key_file(store)
    with store.lock("key"):
        if not path.exists() and not read_statements(store):
            return replace_key(store)
    with suppress(FileNotFoundError, ValueError, TypeError, UnsupportedAlgorithm):
        key = coding.load_pem_private_key(path.read_bytes(), None)
        if isinstance(key, Ed25519PrivateKey):
            return key
    raise Refusal(
        f"The signing key, {path}, is missing or damaged. Restore it from a backup, or make a new one with "
        "`pavetrace key DIR --new` and tell your auditor. Closed statements still verify without it."
    )


def replace_key(store: Store) -> Ed25519PrivateKey:
    """The old key, if there is one, is kept beside the new."""
    path, key = _key_file(store), Ed25519PrivateKey.generate()
    with store.lock("key"):
        path.parent.mkdir(mode=0o700, exist_ok=True)
        if path.exists():
            rename(path, path.with_name(f"before-{public_hex(key)[:16]}.pem"))
        write_atomically(
            path, key.private_bytes(coding.Encoding.PEM, coding.PrivateFormat.PKCS8, coding.NoEncryption())
        )
        path.chmod(0o600)
    return key


def public_hex(key: Ed25519PrivateKey) -> str:
    return key.public_key().public_bytes_raw().hex()


def public_pem(public_key: str) -> bytes:
    key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(public_key))
    return key.public_bytes(coding.Encoding.PEM, coding.PublicFormat.SubjectPublicKeyInfo)


def parse_public_key(text: str) -> str | None:
    """Hexadecimal or PEM, as hexadecimal."""
    with suppress(ValueError, UnsupportedAlgorithm):
        if "BEGIN" not in text:
            return Ed25519PublicKey.from_public_bytes(bytes.fromhex(text)).public_bytes_raw().hex()
        key = coding.load_pem_public_key(text.encode())
        if isinstance(key, Ed25519PublicKey):
            return key.public_bytes_raw().hex()
    return None


def is_signed(content: bytes, signature: bytes, public_key: str) -> bool:
    try:
        Ed25519PublicKey.from_public_bytes(bytes.fromhex(public_key)).verify(signature, content)
    except (InvalidSignature, ValueError, TypeError):
        return False
    return True


def _key_file(store: Store) -> Path:
    return store.root / "keys" / "signing.pem"
