// DXC must reject this, and only its validator can: Direct3D gives a workgroup 32 KiB.
groupshared uint numbers[16384];
RWByteAddressBuffer result : register(u0);

[numthreads(64, 1, 1)]
void main(uint lane : SV_GroupIndex) {
    numbers[result.Load(4 * lane)] = lane;
    GroupMemoryBarrierWithGroupSync();
    result.Store(4 * lane, numbers[lane]);
}
