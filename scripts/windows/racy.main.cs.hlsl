// FXC must reject this: every lane writes its own number to one place.
groupshared uint last;
RWByteAddressBuffer result : register(u0);

[numthreads(64, 1, 1)]
void main(uint lane : SV_GroupIndex) {
    last = lane;
    GroupMemoryBarrierWithGroupSync();
    result.Store(4 * lane, last);
}
