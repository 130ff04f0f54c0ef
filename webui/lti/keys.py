"""The key with which the exchange signs what it sends to a learning system."""

from functools import cache

from jwcrypto.jwk import JWK
from pylti1p3.registration import Registration

from .models import Platform, ToolKey


def _key() -> JWK:
    """Made at its first use. If two processes make one at once, both use the one that was stored."""
    stored = ToolKey.objects.first() or ToolKey.objects.get_or_create(pk=1, defaults={"pem": _new_pem()})[0]
    return _loaded(stored.pem)


def _new_pem() -> str:
    return str(JWK.generate(kty="RSA", size=2048).export_to_pem(private_key=True, password=None).decode())


@cache
def _loaded(pem: str) -> JWK:
    """Reading a private key checks its primes, which is slow."""
    return JWK.from_pem(pem.encode())


def public_key() -> str:
    return str(_key().export_to_pem().decode())


def key_set() -> dict[str, object]:
    return {"keys": [Registration.get_jwk(public_key())]}


def registration_of(platform: Platform) -> Registration:
    return (
        Registration()
        .set_issuer(platform.issuer)
        .set_client_id(platform.client_id)
        .set_auth_token_url(platform.token_url)
        .set_auth_audience(platform.audience)
        .set_key_set_url(platform.key_set_url)
        .set_tool_private_key(_key().get_op_key("sign"))
        .set_tool_public_key(public_key())
    )
